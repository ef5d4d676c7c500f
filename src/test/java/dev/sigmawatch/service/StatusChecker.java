package dev.sigmawatch.service;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.testing.SimulatedClock;

/**
 * Checks every status of one station against what its scripted link really did: nothing stale is
 * available, and the latches, exclusions and doubt are {@linkplain ExpectedLatches as expected}.
 */
final class StatusChecker implements StatusObserver {

  private static final double SLACK_SECONDS = 0.01;

  /** The rate at which the usual delay may creep up, to follow a poor oscillator. */
  private static final double DRIFT = 200e-6;

  private final String station;
  private final ScriptedLink link;
  private final SimulatedClock clock;
  private final long startNanos;
  private final ExpectedLatches latches;
  private double acceptedDelaySeconds = ScriptedLink.USUAL_DELAY_SECONDS;
  private GpsTime lastTag;
  private long lastObservedNanos;
  private long statuses;
  private long available;

  StatusChecker(String station, ScriptedLink link, SimulatedClock clock, ExpectedLatches latches) {
    this.latches = latches;
    this.station = station;
    this.link = link;
    this.clock = clock;
    startNanos = clock.nanos();
  }

  /** The daemon may take a lasting delay of this size for the link's usual one. */
  void accept(double delaySeconds) {
    acceptedDelaySeconds = delaySeconds;
  }

  long statuses() {
    return statuses;
  }

  long available() {
    return available;
  }

  @Override
  public void onStatus(StationStatus status) {
    if (status.station().equals(station)) {
      statuses++;
      checkFreshness(status);
      checkLatches(status);
    }
  }

  private void checkFreshness(StationStatus status) {
    StationReport report = status.report();
    if (report.time() != null && !report.time().equals(lastTag) && report.available()) {
      lastTag = report.time();
      lastObservedNanos = link.delivery(lastTag, status.arrivedNanos()).observedNanos();
    }
    if (!report.available()) {
      boolean stale =
          report.reasons().contains(Reason.NO_DATA) || report.reasons().contains(Reason.LATE_DATA);
      require(
          !stale || report.satellites().stream().noneMatch(one -> one.state() == SatelliteState.OK),
          "a satellite is ok on stale data",
          status);
      lastTag = null;
      return;
    }
    available++;
    require(status.expiresNanos() - clock.nanos() > 0, "available after its time", status);
    double goodUntilAge = (status.expiresNanos() - lastObservedNanos) / 1e9;
    if (goodUntilAge > longestAgeSeconds()) {
      require(false, "available until " + goodUntilAge + " s after it was observed", status);
    }
  }

  /** Whether the epoch came in time is taken from the link's record. */
  private void checkLatches(StationStatus status) {
    GpsTime tag = status.report().time();
    ScriptedLink.Delivery epoch = tag == null ? null : link.delivery(tag, status.arrivedNanos());
    boolean inTime =
        epoch != null
            && (epoch.arrivedNanos() - epoch.observedNanos()) / 1e9
                <= longestAgeSeconds() - link.intervalSeconds();
    String fault = latches.faultIn(status, epoch, inTime);
    require(fault == null, fault, status);
  }

  private double longestAgeSeconds() {
    double lifetime = Math.max(2, 2.5 * link.intervalSeconds());
    double creep = DRIFT * (clock.nanos() - startNanos) / 1e9;
    return lifetime + acceptedDelaySeconds + creep + SLACK_SECONDS;
  }

  private void require(boolean holds, String fault, StationStatus status) {
    if (!holds) {
      throw new AssertionError(
          station + " at " + (clock.nanos() - startNanos) / 1e9 + " s: " + fault + ": " + status);
    }
  }
}
