package dev.sigmawatch.service;

import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import org.jspecify.annotations.Nullable;

/**
 * A report, with when its epoch arrived and when its time is up.
 *
 * @param report already withdrawn if it was late
 * @param delaySeconds by the host clock; NaN unless that is checked
 * @param lateness in what way it was late, or null
 */
record TimedReport(
    StationReport report,
    long arrivedNanos,
    long endNanos,
    double delaySeconds,
    @Nullable String lateness) {

  /** Another report of the same epoch, which is no fresher. */
  TimedReport with(StationReport other) {
    return new TimedReport(
        lateness == null ? other : other.withdrawn(Reason.LATE_DATA),
        arrivedNanos,
        endNanos,
        delaySeconds,
        lateness);
  }

  TimedReport endingAt(long nanos) {
    return new TimedReport(report, arrivedNanos, nanos, delaySeconds, lateness);
  }
}
