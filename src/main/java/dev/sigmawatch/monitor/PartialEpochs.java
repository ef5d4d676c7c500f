package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.monitor.track.DataRate;
import dev.sigmawatch.noise.EpochCadence;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Where constellations come at different rates, an epoch may hold too few satellites for a position
 * only because the others are not due. It is tested but gives no report, and the last report stands
 * with its own time. So no satellite is ever ok in the report of an epoch that did not measure it.
 */
final class PartialEpochs {
  /** What the absence of some constellations can cause. */
  private static final Set<Reason> FOR_WANT_OF_SATELLITES =
      EnumSet.of(
          Reason.TOO_FEW_SATELLITES,
          Reason.ALERT_LIMIT,
          Reason.WARMING_UP,
          Reason.SINGLE_FREQUENCY,
          Reason.NO_ORBITS);

  /** States that cast doubt on an earlier ok, as setting or a cycle slip does not. */
  private static final Set<SatelliteState> FINDINGS =
      EnumSet.of(SatelliteState.ALARM, SatelliteState.UNHEALTHY, SatelliteState.WITHHELD);

  /** What the epochs without a report have tested. */
  private final List<TestedSample> unreported = new ArrayList<>();

  /** The samples of this epoch, after those that no report has carried yet. */
  List<TestedSample> withUnreported(List<TestedSample> samples) {
    unreported.addAll(samples);
    List<TestedSample> all = List.copyOf(unreported);
    unreported.clear();
    return all;
  }

  /** Whether the latest epoch's report is left out, so that the one before stands. */
  boolean omits(StationReport fresh, StationReport standing, Epoch epoch, DataRate rate) {
    if (!rate.isPartial() || fresh.available()) {
      return false;
    }
    rate.onInsufficientEpoch();
    GpsTime since = standing.time();
    double ageSeconds = since == null ? Double.NaN : epoch.time().secondsSince(since);
    boolean omitted =
        ageSeconds > 0
            && ageSeconds
                < standing.facts().acceptedIntervalSeconds() - EpochCadence.TAG_TOLERANCE_SECONDS
            && !epoch.restart()
            && (standing.available() || addsNothing(fresh, standing))
            && !contradicts(fresh, standing);
    if (omitted) {
      unreported.addAll(fresh.samples());
    }
    return omitted;
  }

  /**
   * Between two reports without levels. One that is warming up has satellites enough of its own.
   */
  private static boolean addsNothing(StationReport fresh, StationReport standing) {
    return !fresh.reasons().contains(Reason.WARMING_UP)
        && fresh.satellites().size() < standing.satellites().size();
  }

  /**
   * Whether an epoch has found anything that the readers of the standing report must hear at once.
   */
  private static boolean contradicts(StationReport fresh, StationReport standing) {
    return !fresh.events().isEmpty()
        || fresh.reasons().stream()
            .anyMatch(
                reason ->
                    !FOR_WANT_OF_SATELLITES.contains(reason)
                        && !standing.reasons().contains(reason))
        || fresh.satellites().stream()
            .anyMatch(now -> FINDINGS.contains(now.state()) && wasOk(now.satellite(), standing));
  }

  private static boolean wasOk(Satellite satellite, StationReport standing) {
    return standing.satellites().stream()
        .anyMatch(then -> then.satellite().equals(satellite) && then.state() == SatelliteState.OK);
  }
}
