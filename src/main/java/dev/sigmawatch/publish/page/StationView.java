package dev.sigmawatch.publish.page;

import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.StationStatus;
import org.jspecify.annotations.Nullable;

/**
 * A station at one instant, so that all that the page says of it agrees.
 *
 * @param awaited what a stream that has only just begun is waiting for, as a clause
 */
record StationView(StationStatus status, Traffic traffic, @Nullable String awaited, long nowNanos) {
  /** What has arrived within the life of an epoch. */
  record Traffic(boolean goodFrames, boolean badFrames, boolean unframedBytes) {}

  StationReport report() {
    return status.reportAt(nowNanos);
  }

  /** The verdict, in which the silence of a stream that has only just begun is no fault. */
  Verdict verdict() {
    Verdict verdict = status.verdictAt(nowNanos);
    String waiting = awaited;
    return waiting == null
        ? verdict
        : verdict.with(
            Reason.NO_DATA.wireName(),
            cause ->
                Cause.of(
                    cause.code(), Cause.Effect.STARTING, waiting, "There is nothing to do yet."));
  }
}
