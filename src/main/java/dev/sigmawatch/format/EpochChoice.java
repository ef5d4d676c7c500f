package dev.sigmawatch.format;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes one series of epochs from a receiver that sends both RAWX and RTCM3. RAWX is used while it
 * comes: it has the week and finer values.
 */
final class EpochChoice {
  /** RAWX has the receiver's own time, and RTCM3 rounds it to a millisecond or steers it. */
  private static final double SAME_EPOCH_SECONDS = 0.02;

  /** RTCM3 takes over after this long without RAWX, or after {@link #MISSED_INTERVALS}. */
  private static final double RAWX_SILENCE_SECONDS = 5;

  private static final double MISSED_INTERVALS = 3.5;

  /** A longer step between RAWX epochs is an outage, not an interval. */
  private static final double LONGEST_INTERVAL_SECONDS = 60;

  private final Consumer<Epoch> listener;
  private @Nullable GpsTime lastRawx;
  private boolean rawxComing;
  private @Nullable GpsTime firstWithoutRawx;
  private double rawxIntervalSeconds;
  private @Nullable GpsTime last;
  private boolean lastWasRawx;
  private boolean restart;

  EpochChoice(Consumer<Epoch> listener) {
    this.listener = listener;
  }

  void fromRawx(Epoch epoch) {
    double step = lastRawx == null ? 0 : apartSeconds(epoch.time(), lastRawx);
    rawxIntervalSeconds = step <= LONGEST_INTERVAL_SECONDS ? step : rawxIntervalSeconds;
    lastRawx = epoch.time();
    rawxComing = true;
    firstWithoutRawx = null;
    if (lastWasRawx || last == null || apartSeconds(epoch.time(), last) > SAME_EPOCH_SECONDS) {
      deliver(epoch, true);
    }
  }

  void fromRtcm(Epoch epoch) {
    // Counted from the first RTCM3 epoch after the last RAWX, whose tags may be far from its own.
    firstWithoutRawx = firstWithoutRawx == null ? epoch.time() : firstWithoutRawx;
    double patience = Math.max(RAWX_SILENCE_SECONDS, MISSED_INTERVALS * rawxIntervalSeconds);
    rawxComing &= apartSeconds(epoch.time(), firstWithoutRawx) <= patience;
    if (!rawxComing) {
      deliver(epoch, false);
    } else {
      restart |= epoch.restart();
    }
  }

  private void deliver(Epoch epoch, boolean rawx) {
    // The two protocols place a carrier's whole cycles differently.
    restart |= last != null && rawx != lastWasRawx;
    Epoch chosen =
        restart ? new Epoch(epoch.time(), epoch.satellites(), true, epoch.smoothing()) : epoch;
    restart = false;
    last = epoch.time();
    lastWasRawx = rawx;
    listener.accept(chosen);
  }

  /** By time of week, since RTCM3 may be undated. */
  private static double apartSeconds(GpsTime first, GpsTime second) {
    return Math.abs(second.nearestWithSecondsOfWeek(first.secondsOfWeek()).secondsSince(second));
  }
}
