package dev.sigmawatch.service;

import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.config.StationConfig;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.source.ByteSources;
import io.netty.channel.EventLoop;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A station that the daemon is to run.
 *
 * @param sourceName the source as logs may show it
 * @param opener makes the source, which is to call its listener on the given loop
 */
public record StationPlan(
    String id,
    String sourceName,
    BiFunction<ByteSources, EventLoop, ByteSource> opener,
    @Nullable Path model,
    @Nullable Ecef position,
    OrbitSources ephemeris,
    List<Approach> approaches,
    boolean autoCalibrate) {

  public static StationPlan of(StationConfig station) {
    return new StationPlan(
        station.id(),
        station.source().toString(),
        (sources, loop) -> sources.open(station.source(), loop),
        station.model(),
        station.position(),
        station.ephemeris(),
        station.approaches(),
        station.autoCalibrate());
  }

  /** The same station with {@code auto_calibrate} on. */
  public StationPlan calibratingItself() {
    return new StationPlan(id, sourceName, opener, model, position, ephemeris, approaches, true);
  }

  /** Whether the station makes and replaces its own model. */
  boolean makesOwnModel() {
    return autoCalibrate && model == null;
  }
}
