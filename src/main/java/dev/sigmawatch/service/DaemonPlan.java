package dev.sigmawatch.service;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ListenAddress;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.publish.Mode;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the daemon is to do. The components after {@code config} override the same settings in it.
 *
 * @param date null for live data
 * @param relay null for no caster
 * @param stateDir null to keep no state
 * @param ephemeris orbits for all stations
 */
public record DaemonPlan(
    Config config,
    Mode mode,
    @Nullable LocalDate date,
    ListenAddress guidance,
    ListenAddress http,
    @Nullable ListenAddress relay,
    @Nullable Path stateDir,
    OrbitSources ephemeris,
    List<StationPlan> stations) {

  /**
   * Splits the plan into batches of stations. Only the first batch has the shared orbit sources.
   */
  List<DaemonPlan> inBatchesOf(int size) {
    List<DaemonPlan> batches = new ArrayList<>();
    for (int from = 0; from < stations.size(); from += size) {
      List<StationPlan> batch = stations.subList(from, Math.min(from + size, stations.size()));
      OrbitSources orbits = from == 0 ? ephemeris : OrbitSources.NONE;
      batches.add(
          new DaemonPlan(config, mode, date, guidance, http, relay, stateDir, orbits, batch));
    }
    return batches;
  }

  boolean live() {
    return mode == Mode.LIVE;
  }

  /**
   * The options of a decoder that is made at {@code now}.
   *
   * @param supplied orbits from files and other streams, which may date the stream
   * @param all those and the restored orbits, which may be weeks old and so cannot date it
   */
  DecoderOptions decoderOptions(OrbitStore supplied, OrbitStore all, Instant now) {
    return new DecoderOptions(
        date,
        supplied::dateHint,
        GpsTime.ofUtc(now),
        live(),
        config.leapSeconds(),
        all::glonassChannel);
  }
}
