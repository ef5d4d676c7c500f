package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.SystemCadences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How often a station reports, and for how long a report holds.
 *
 * <p>Every epoch is tested. Where systems come at different rates, an epoch may hold too few of
 * them for a position only because the others are not due. It then gives no report, and the last
 * one stands with its own time and a lifetime to match. So no satellite is ever ok in the report of
 * an epoch that did not measure it.
 */
final class ReportingRate {
  /** What the absence of some systems can cause. */
  private static final Set<Reason> FOR_WANT_OF_SATELLITES =
      EnumSet.of(
          Reason.TOO_FEW_SATELLITES,
          Reason.ALERT_LIMIT,
          Reason.WARMING_UP,
          Reason.SINGLE_FREQUENCY,
          Reason.NO_ORBITS);

  /** States that cast doubt on an earlier ok, as setting or a slip does not. */
  private static final Set<SatelliteState> FINDINGS =
      EnumSet.of(SatelliteState.ALARM, SatelliteState.UNHEALTHY, SatelliteState.WITHHELD);

  private static final Constellation[] SYSTEMS = Constellation.values();

  private final SystemCadences cadences;
  private final AcceptedRate station = new AcceptedRate();
  private final AcceptedRate[] systems = new AcceptedRate[Constellation.COUNT];

  /** The rate that the next report rests on, and the interval that was observed with it. */
  private AcceptedRate reporting = station;

  private double intervalSeconds = Double.NaN;

  /** The last epoch that lacked some systems and gave no levels. */
  private @Nullable GpsTime lastInsufficient;

  /** What the epochs without a report have tested. */
  private final List<TestedSample> unreported = new ArrayList<>();

  ReportingRate(SystemCadences cadences) {
    this.cadences = cadences;
    Arrays.setAll(systems, unused -> new AcceptedRate());
  }

  void requireLiveRate() {
    station.requireLiveRate();
    Arrays.stream(systems).forEach(AcceptedRate::requireLiveRate);
  }

  /** Called after the cadences have taken the epoch. */
  void advance(GpsTime time) {
    station.advance(time, cadences.station());
    for (Constellation system : SYSTEMS) {
      if (cadences.isPresent(system)) {
        systems[system.index()].advance(time, cadences.observed(system));
      }
    }
    // Without a system that comes at every epoch the steps may be uneven, and then say little.
    boolean waiting = awaitsSlowest(time);
    Constellation pace = waiting ? cadences.slowest() : cadences.fastest();
    EpochCadence cadence = cadences.of(pace);
    reporting =
        pace == null || cadence.equals(cadences.station()) ? station : systems[pace.index()];
    intervalSeconds = (waiting ? cadence : cadences.station()).intervalSeconds();
  }

  private boolean awaitsSlowest(GpsTime time) {
    return lastInsufficient != null
        && Math.abs(time.secondsSince(lastInsufficient))
            <= cadences.of(cadences.slowest()).intervalSeconds()
                + EpochCadence.TAG_TOLERANCE_SECONDS;
  }

  /** The observed interval between reports; NaN until two epochs have come. */
  double intervalSeconds() {
    return intervalSeconds;
  }

  /** The interval that a report's lifetime rests on. */
  double acceptedIntervalSeconds() {
    return reporting.intervalSeconds();
  }

  boolean isTooSlow() {
    return reporting.isTooSlow();
  }

  /** The samples of this epoch, after those that no report has carried yet. */
  List<TestedSample> withUnreported(List<TestedSample> samples) {
    if (unreported.isEmpty()) {
      return samples;
    }
    unreported.addAll(samples);
    List<TestedSample> all = List.copyOf(unreported);
    unreported.clear();
    return all;
  }

  /** Whether the latest epoch's report is left out, so that the one before stands. */
  boolean omits(StationReport fresh, StationReport standing, Epoch epoch) {
    if (!cadences.isPartial() || fresh.available()) {
      return false;
    }
    lastInsufficient = epoch.time();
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

  /** Whether an epoch has found anything that the standing report's readers must hear at once. */
  private static boolean contradicts(StationReport fresh, StationReport standing) {
    if (!fresh.events().isEmpty()) {
      return true;
    }
    for (Reason reason : fresh.reasons()) {
      if (!FOR_WANT_OF_SATELLITES.contains(reason) && !standing.reasons().contains(reason)) {
        return true;
      }
    }
    for (SatelliteReport now : fresh.satellites()) {
      if (FINDINGS.contains(now.state()) && wasOk(now, standing)) {
        return true;
      }
    }
    return false;
  }

  private static boolean wasOk(SatelliteReport now, StationReport standing) {
    return standing.satellites().stream()
        .anyMatch(
            then -> then.satellite().equals(now.satellite()) && then.state() == SatelliteState.OK);
  }
}
