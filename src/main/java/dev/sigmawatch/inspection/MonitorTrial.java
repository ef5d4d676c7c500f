package dev.sigmawatch.inspection;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.replay.Replay;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the monitor on what {@code inspect} reads, and records the best state that each
 * constellation reached.
 */
final class MonitorTrial {
  /** Satellite states in order, from the least usable to the usable one. */
  private static final List<SatelliteState> STAGES =
      List.of(
          SatelliteState.BELOW_MASK,
          SatelliteState.SINGLE_FREQUENCY,
          SatelliteState.NO_ORBIT,
          SatelliteState.UNHEALTHY,
          SatelliteState.UNCALIBRATED,
          SatelliteState.WITHHELD,
          SatelliteState.ALARM,
          SatelliteState.WARMING,
          SatelliteState.OK);

  final StationMonitor monitor;
  final StationFeed feed;

  /** For each satellite, the number of epochs in which the monitor used each signal pair. */
  private final BySatellite<Map<SignalPair, Integer>> pairs = new BySatellite<>();

  private final Map<Constellation, SatelliteState> bestStates = new EnumMap<>(Constellation.class);

  /** Keyed by an unavailable report's first reason: the number of epochs, and the last report. */
  private final Map<Reason, Long> unavailable = new EnumMap<>(Reason.class);

  private final Map<Reason, StationReport> examples = new EnumMap<>(Reason.class);

  /** The number of epochs since the first available one, so without the warm-up. */
  private long sinceAvailable;

  private long available;

  MonitorTrial(Replay replay, Consumer<Notice> notices) {
    monitor = replay.monitor(notices);
    feed = new StationFeed(monitor, this::add, notices);
  }

  private void add(StationReport report) {
    available += report.available() ? 1 : 0;
    sinceAvailable += available > 0 ? 1 : 0;
    if (available > 0 && !report.available()) {
      unavailable.merge(report.reasons().get(0), 1L, Long::sum);
      examples.put(report.reasons().get(0), report);
    }
    for (SatelliteReport satellite : monitor.tested().satellites()) {
      SignalPair pair = satellite.signals();
      if (pair != null) {
        pairs
            .computeIfAbsent(satellite.satellite(), LinkedHashMap::new)
            .merge(pair, 1, Integer::sum);
      }
      bestStates.merge(
          satellite.satellite().constellation(),
          satellite.state(),
          (one, other) ->
              one == other || STAGES.indexOf(one) >= STAGES.indexOf(other) ? one : other);
    }
  }

  /** For each signal pair, the number of satellites that used it most often. */
  Map<SignalPair, Integer> usualPairs(Constellation system) {
    Map<SignalPair, Integer> usual = new LinkedHashMap<>();
    pairs.forEach(
        (satellite, counts) -> {
          if (satellite.constellation() == system) {
            usual.merge(Inventory.commonest(counts), 1, Integer::sum);
          }
        });
    return usual;
  }

  /** Why a constellation was not monitored. Null if it was, or if all reached the same state. */
  @Nullable String whyNotMonitored(Constellation system) {
    SatelliteState state = bestStates.get(system);
    if (state == null || bestStates.values().stream().allMatch(other -> other == state)) {
      return null;
    }
    String text =
        switch (state) {
          case BELOW_MASK -> "has no satellite above the elevation mask";
          case SINGLE_FREQUENCY -> "has no usable signal pair, so it will not be monitored";
          case NO_ORBIT -> "has no orbits, so it will not be monitored; --nav supplies them";
          case UNHEALTHY -> "is broadcast as unhealthy, so it will not be monitored";
          case UNCALIBRATED -> "is not in the model, so it will not be used";
          case WITHHELD -> "failed a check at every epoch, so it was not used";
          case WARMING -> available > 0 ? "had no satellite that passed its first test" : null;
          case ALARM -> "raised alarms and was never used";
          case OK, EXCLUDED -> null;
        };
    return text == null ? null : system.label() + " " + text;
  }

  /**
   * A report that shows why the station was unavailable. If it never was available, this is the
   * last report, as in {@code replay}. Null if the station was available for most of the time since
   * it first was.
   */
  @Nullable StationReport unavailableReport() {
    if (available == 0) {
      return monitor.report();
    }
    return 2 * available > sinceAvailable ? null : examples.get(Inventory.commonest(unavailable));
  }

  /** The fraction of the epochs that were available. */
  double availableShare() {
    return (double) available / Math.max(1, monitor.report().facts().epochs());
  }
}
