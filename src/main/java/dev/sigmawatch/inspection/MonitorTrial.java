package dev.sigmawatch.inspection;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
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
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the monitor on what {@code inspect} reads, and keeps how far each constellation got. */
final class MonitorTrial {
  /** The stages at which a satellite can stop, from the furthest from use to the nearest. */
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

  /** For each satellite, at how many epochs the monitor followed each pair. */
  private final Map<Satellite, Map<SignalPair, Integer>> pairs = new TreeMap<>();

  private final Map<Constellation, SatelliteState> furthest = new EnumMap<>(Constellation.class);

  /** By a report's first reason: how many epochs had it, and the last of them. */
  private final Map<Reason, Long> unavailable = new EnumMap<>(Reason.class);

  private final Map<Reason, StationReport> examples = new EnumMap<>(Reason.class);

  /** The epochs since the first available one, which leaves out the start. */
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
            .computeIfAbsent(satellite.satellite(), unused -> new LinkedHashMap<>())
            .merge(pair, 1, Integer::sum);
      }
      furthest.merge(
          satellite.satellite().constellation(),
          satellite.state(),
          (one, other) -> STAGES.indexOf(one) >= STAGES.indexOf(other) ? one : other);
    }
  }

  /** How many satellites were followed on each pair for most of their time. */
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

  /** Why a constellation was not monitored, if it stopped before the station as a whole did. */
  @Nullable String stop(Constellation system) {
    SatelliteState state = furthest.get(system);
    if (state == null || furthest.values().stream().allMatch(other -> other == state)) {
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
   * The report that shows what stands in the way: the last if none was available, as {@code replay}
   * takes it. Null if the station was available for most of the time since it first was.
   */
  @Nullable StationReport obstacle() {
    if (available == 0) {
      return monitor.report();
    }
    return 2 * available > sinceAvailable ? null : examples.get(Inventory.commonest(unavailable));
  }

  /** Of the epochs. */
  double availableShare() {
    return (double) available / Math.max(1, monitor.report().facts().epochs());
  }
}
