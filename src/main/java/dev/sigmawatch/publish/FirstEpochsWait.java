package dev.sigmawatch.publish;

import dev.sigmawatch.monitor.status.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Tells a slow stream that has only just begun from a dead one. Until its second epoch a stream's
 * rate is unknown, so a healthy one at 30 s is {@code no_data} most of that time. That status is
 * right, but the page and the log must not yet send the operator to look for a fault.
 */
public final class FirstEpochsWait {
  /** The 30 s of the slowest usual stream, and a margin. */
  private static final long PATIENCE_NANOS = 40_000_000_000L;

  private boolean everConnected;
  private long firstConnectedNanos;

  /** Takes each status of one station. */
  public void onStatus(StationStatus status, long nowNanos) {
    if (!everConnected && status.link().connected()) {
      everConnected = true;
      firstConnectedNanos = nowNanos;
    }
  }

  /** What the station is waiting for, as a clause; null when it is not, or has waited too long. */
  public @Nullable String explanation(StationStatus status, long nowNanos) {
    boolean rateKnown =
        status.hasEpoch() && !Double.isNaN(status.report().facts().intervalSeconds());
    if (rateKnown
        || !everConnected
        || !status.link().connected()
        || status.reportAt(nowNanos).reasons().indexOf(Reason.NO_DATA) != 0) {
      return null;
    }
    if (status.hasEpoch()) {
      return nowNanos - status.arrivedNanos() < PATIENCE_NANOS
          ? "waiting for the second epoch, which tells the data rate"
          : null;
    }
    boolean onlyGarbage = status.frames().good() == 0 && status.frames().skippedBytes() > 0;
    return !onlyGarbage && nowNanos - firstConnectedNanos < PATIENCE_NANOS
        ? "waiting for the first epoch, which a slow stream may take 30 s to send"
        : null;
  }
}
