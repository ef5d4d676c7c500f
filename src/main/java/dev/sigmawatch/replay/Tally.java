package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.Geometry;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.NoiseReading;
import dev.sigmawatch.monitor.Reason;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.SatelliteState;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.TestedSample;
import dev.sigmawatch.noise.PairKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The figures of one run. Its memory grows with the events alone. */
public final class Tally implements Consumer<StationReport> {
  private final ElapsedTime elapsed = new ElapsedTime();
  private final Rms zs = new Rms();
  private final Map<PairKey, Rms> zsByPair = new TreeMap<>();
  private final Map<Reason, Long> unavailable = new EnumMap<>(Reason.class);
  private final List<MonitorEvent> events = new ArrayList<>();
  private final Distribution vertical = new Distribution();
  private final Distribution horizontal = new Distribution();
  private long epochs;
  private long available;
  private long exceedances;
  private double worstErrorRatio;
  private @Nullable StationReport last;

  /** The tested samples of one signal pair. */
  public record PairFigures(PairKey key, long samples, double zRms) {}

  @Override
  public void accept(StationReport report) {
    last = report;
    epochs++;
    elapsed.advance(Objects.requireNonNull(report.time()));
    events.addAll(report.events());
    for (TestedSample sample : report.samples()) {
      zs.add(sample.z());
      zsByPair
          .computeIfAbsent(
              new PairKey(sample.satellite().constellation(), sample.signals()),
              unused -> new Rms())
          .add(sample.z());
    }
    for (Reason reason : report.reasons()) {
      unavailable.merge(reason, 1L, Long::sum);
    }
    ProtectionLevels levels = report.levels();
    Geometry.PositionError error = positionError(report);
    if (levels != null) {
      available++;
      vertical.add(levels.verticalMeters());
      horizontal.add(levels.horizontalMeters());
    }
    if (levels != null && error != null) {
      double ratio =
          Math.max(
              error.verticalMeters() / levels.verticalMeters(),
              error.horizontalMeters() / levels.horizontalMeters());
      worstErrorRatio = Math.max(worstErrorRatio, ratio);
      exceedances += ratio > 1 ? 1 : 0;
    }
  }

  /**
   * The error that an epoch's measured noise causes in the protected solution; null when
   * unavailable.
   */
  public static Geometry.@Nullable PositionError positionError(StationReport report) {
    if (!report.available()) {
      return null;
    }
    Geometry geometry = new Geometry();
    for (SatelliteReport satellite : report.satellites()) {
      LookAngles angles = satellite.angles();
      NoiseReading reading = satellite.noise();
      if (satellite.state() == SatelliteState.OK && angles != null && reading != null) {
        geometry.add(
            satellite.satellite().constellation(),
            angles,
            satellite.sigmaInflatedMeters(),
            reading.noiseMeters());
      }
    }
    return geometry.error();
  }

  public StationReport last() {
    return Objects.requireNonNull(last, "no epoch was counted");
  }

  public GpsTime firstTime() {
    return Objects.requireNonNull(elapsed.first(), "no epoch was counted");
  }

  public long epochs() {
    return epochs;
  }

  /** The fraction of all epochs, warm-up included, that were available. */
  public double availability() {
    return (double) available / epochs;
  }

  /** For each reason, the epochs that it applied to. */
  public Map<Reason, Long> unavailable() {
    return Collections.unmodifiableMap(unavailable);
  }

  public long samples() {
    return zs.count();
  }

  /** NaN when nothing was tested. */
  public double zRms() {
    return zs.value();
  }

  public List<PairFigures> pairs() {
    return zsByPair.entrySet().stream()
        .map(
            pair ->
                new PairFigures(pair.getKey(), pair.getValue().count(), pair.getValue().value()))
        .toList();
  }

  public List<MonitorEvent> events() {
    return Collections.unmodifiableList(events);
  }

  public long count(MonitorEvent.Type type) {
    return events.stream().filter(event -> event.type() == type).count();
  }

  public Distribution verticalLevels() {
    return vertical;
  }

  public Distribution horizontalLevels() {
    return horizontal;
  }

  /** The epochs whose noise-caused position error exceeded a protection level. */
  public long exceedances() {
    return exceedances;
  }

  /** The largest noise-caused position error, as a fraction of its protection level. */
  public double worstErrorRatio() {
    return worstErrorRatio;
  }
}
