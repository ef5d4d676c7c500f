package dev.sigmawatch.replay;

import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.simulation.FaultTarget;
import org.jspecify.annotations.Nullable;

/**
 * A user's exposure to one fault: for how long its satellites were in the levels, and when one of
 * them was first withheld or the station first became unavailable. Times count from the fault's
 * start.
 */
public final class FaultExposure {
  private final FaultTarget target;
  private long samples;
  private long epochs;
  private long withheldEpochs;
  private double availableSeconds;
  private double watchedSeconds;
  private double unwatchedSeconds;
  private double inUseSeconds;
  private double lastInUseSeconds = Double.NEGATIVE_INFINITY;
  private double withheldAfterSeconds = Double.NaN;
  private double unavailableAfterSeconds = Double.NaN;
  private @Nullable Reason unavailableFor;

  FaultExposure(FaultTarget target) {
    this.target = target;
  }

  /** Takes an epoch under the fault, with the report on the same epoch without it. */
  void add(StationReport report, StationReport clean, double seconds) {
    for (TestedSample sample : report.samples()) {
      samples += target.contains(sample.satellite()) ? 1 : 0;
    }
    boolean watched = false;
    for (SatelliteReport one : clean.satellites()) {
      watched |= one.noise() != null && target.contains(one.satellite());
    }
    boolean inUse = false;
    boolean withheld = false;
    for (SatelliteReport one : report.satellites()) {
      if (target.contains(one.satellite())) {
        inUse |= report.available() && one.state() == SatelliteState.OK;
        withheld |= one.state() == SatelliteState.WITHHELD && isOk(one, clean);
      }
    }
    epochs += watched ? 1 : 0;
    if (withheld && withheldEpochs++ == 0) {
      withheldAfterSeconds = seconds;
    }
    if (unavailableFor == null && clean.available()) {
      noteUnavailability(report, seconds);
    }
    lastInUseSeconds = inUse ? seconds : lastInUseSeconds;
    double intervalSeconds = report.facts().intervalSeconds();
    if (!Double.isNaN(intervalSeconds)) {
      watchedSeconds += watched ? intervalSeconds : 0;
      unwatchedSeconds += watched ? 0 : intervalSeconds;
      availableSeconds += report.available() ? intervalSeconds : 0;
      inUseSeconds += inUse ? intervalSeconds : 0;
    }
  }

  private static boolean isOk(SatelliteReport satellite, StationReport clean) {
    for (SatelliteReport one : clean.satellites()) {
      if (one.satellite().equals(satellite.satellite())) {
        return one.state() == SatelliteState.OK;
      }
    }
    return false;
  }

  /** A slip flag alone can bring a warm-up, or a level above its limit, so those do not count. */
  private void noteUnavailability(StationReport report, double seconds) {
    for (Reason reason : report.reasons()) {
      if (reason != Reason.WARMING_UP && reason != Reason.ALERT_LIMIT) {
        unavailableFor = reason;
        unavailableAfterSeconds = seconds;
        return;
      }
    }
  }

  long samples() {
    return samples;
  }

  double availableSeconds() {
    return availableSeconds;
  }

  double watchedSeconds() {
    return watchedSeconds;
  }

  double unwatchedSeconds() {
    return unwatchedSeconds;
  }

  /** When a faulted satellite was last in the levels; minus infinity if none ever was. */
  double lastInUseSeconds() {
    return lastInUseSeconds;
  }

  /** The epochs in which the fault affected a monitored satellite. */
  public long epochs() {
    return epochs;
  }

  /** How long the station was available with a faulted satellite in its levels. */
  public double inUseSeconds() {
    return inUseSeconds;
  }

  /** The epochs in which a faulted satellite was withheld that the clean run uses. */
  public long withheldEpochs() {
    return withheldEpochs;
  }

  /** Until the first of those; NaN if there was none. */
  public double withheldAfterSeconds() {
    return withheldAfterSeconds;
  }

  /** Until the fault first made the station unavailable; NaN if it never did. */
  public double unavailableAfterSeconds() {
    return unavailableAfterSeconds;
  }

  /** The first reason that the station then gave. */
  public @Nullable Reason unavailableFor() {
    return unavailableFor;
  }
}
