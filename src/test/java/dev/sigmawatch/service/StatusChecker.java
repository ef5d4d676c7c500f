package dev.sigmawatch.service;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.testing.SimulatedClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Checks every status of one station against what its scripted link really did: nothing stale is
 * available, and no alarm is lost.
 */
final class StatusChecker implements StatusObserver {

  private static final double SLACK_SECONDS = 0.01;

  /** The rate at which the usual delay may creep up, to follow a poor oscillator. */
  private static final double DRIFT = 200e-6;

  private final String station;
  private final ScriptedLink link;
  private final SimulatedClock clock;
  private final long startNanos;
  private final List<MonitorEvent> published = new ArrayList<>();
  private final Set<String> latched = new TreeSet<>();
  private final Set<String> perhapsUnsaved = new TreeSet<>();
  private double acceptedDelaySeconds = ScriptedLink.USUAL_DELAY_SECONDS;
  private GpsTime lastTag;
  private long lastObservedNanos;
  private boolean restarted;
  private long statuses;
  private long available;

  StatusChecker(String station, ScriptedLink link, SimulatedClock clock) {
    this.station = station;
    this.link = link;
    this.clock = clock;
    startNanos = clock.nanos();
  }

  /** The daemon may take a lasting delay of this size for the link's usual one. */
  void accept(double delaySeconds) {
    acceptedDelaySeconds = delaySeconds;
  }

  /** The next status is the first of a new process. */
  void onRestart() {
    restarted = true;
  }

  /** The alarms and clears that clients were sent, in order. */
  List<MonitorEvent> published() {
    return published;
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
      lastObservedNanos = link.observedNanos(lastTag);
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
    double lifetime = Math.max(2, 2.5 * link.intervalSeconds());
    double creep = DRIFT * (clock.nanos() - startNanos) / 1e9;
    double goodUntilAge = (status.expiresNanos() - lastObservedNanos) / 1e9;
    if (goodUntilAge > lifetime + acceptedDelaySeconds + creep + SLACK_SECONDS) {
      require(false, "available until " + goodUntilAge + " s after it was observed", status);
    }
  }

  private void checkLatches(StationStatus status) {
    StationReport report = status.report();
    Set<String> shown = new TreeSet<>();
    for (Satellite satellite : report.alarms()) {
      shown.add(satellite.toString());
    }
    if (report.stationAlarm()) {
      shown.add("null");
    }
    if (restarted) {
      // Only a latch that clients were told is not saved may be gone.
      latched.removeAll(perhapsUnsaved);
      require(shown.containsAll(latched), "a restart lost one of " + latched, status);
      latched.addAll(shown);
      restarted = false;
    }
    for (MonitorEvent event : report.events()) {
      String who = String.valueOf(event.satellite());
      if (event.type() == MonitorEvent.Type.ALARM) {
        latched.add(who);
        perhapsUnsaved.add(who);
        published.add(event);
      } else if (event.type() == MonitorEvent.Type.CLEAR) {
        latched.remove(who);
        published.add(event);
      }
    }
    if (status.stateSaved()) {
      perhapsUnsaved.clear();
    }
    require(shown.equals(latched), "the latches do not follow from the events", status);
  }

  private void require(boolean holds, String fault, StationStatus status) {
    if (!holds) {
      throw new AssertionError(
          station + " at " + (clock.nanos() - startNanos) / 1e9 + " s: " + fault + ": " + status);
    }
  }
}
