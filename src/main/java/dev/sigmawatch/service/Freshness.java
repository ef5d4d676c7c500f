package dev.sigmawatch.service;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a station's last epoch may still be believed. It reads no clock: times are handed
 * in, monotonic ones as nanoseconds. The host clock is only ever compared with a time tag, so a
 * jump in it can make data late but cannot lengthen an epoch's life.
 */
final class Freshness {
  /** A host clock this close to the tags shows that a steady delay is the monotonic clock's. */
  private static final double HOST_AGREES_SECONDS = 0.5;

  /** A recording that goes on at its old pace for this long was paused, not held up. */
  private static final double RESUMED_SECONDS = 2;

  private final boolean live;
  private final @Nullable Double maxClockOffsetSeconds;
  private final Pace pace = new Pace();

  private @Nullable GpsTime lastTag;
  private long endNanos;
  private Lateness lateness = Lateness.NONE;
  private double hostOffsetSeconds;

  private enum Lateness {
    NONE,
    HOST_CLOCK,
    HELD_UP,
    RUSHED,
    OUT_OF_ORDER
  }

  /**
   * @param live false for a recording or a simulation, which may run at any speed and on any date
   * @param maxClockOffsetSeconds null for no check against the host clock
   */
  Freshness(boolean live, @Nullable Double maxClockOffsetSeconds) {
    this.live = live;
    this.maxClockOffsetSeconds = live ? maxClockOffsetSeconds : null;
  }

  /**
   * Takes an epoch.
   *
   * @param hostTime the host clock when the epoch arrived
   * @param intervalSeconds the observation interval, or NaN
   * @return false for a repeat of the last time tag, which renews nothing
   */
  boolean onEpoch(
      GpsTime tag, long nanos, Instant hostTime, double intervalSeconds, double lifetimeSeconds) {
    if (tag.equals(lastTag)) {
      return false;
    }

    // With any more delay an epoch would expire before its successor is due.
    double tolerance = lifetimeSeconds - (Double.isNaN(intervalSeconds) ? 0 : intervalSeconds);
    pace.onEpoch(tag, nanos, tolerance);
    if (maxClockOffsetSeconds != null) {
      GpsTime host = GpsTime.ofUtc(hostTime);
      hostOffsetSeconds =
          host.secondsSince(
              tag.isDated() ? tag : host.nearestWithSecondsOfWeek(tag.secondsOfWeek()));
    }
    if (pace.delaySeconds() > tolerance && delayIsExplained()) {
      pace.rebase();
    }
    lateness = judge(tolerance);
    lastTag = tag;
    // Time lost on the way is spent from a good epoch's life. Late data is still data, so for it
    // the silence that makes no_data runs from its arrival.
    double spentSeconds = live && lateness == Lateness.NONE ? pace.delaySeconds() : 0;
    endNanos = nanos + Math.round((lifetimeSeconds - spentSeconds) * 1e9);
    return true;
  }

  private boolean delayIsExplained() {
    if (!live) {
      return !pace.realTime() || pace.steppedBack() || pace.steadySeconds() >= RESUMED_SECONDS;
    }
    boolean hostAgrees =
        maxClockOffsetSeconds != null && Math.abs(hostOffsetSeconds) <= HOST_AGREES_SECONDS;
    // Both together are proof enough; either alone must last.
    return (pace.steppedBack() && hostAgrees)
        || ((pace.steppedBack() || hostAgrees) && pace.steadySeconds() >= Pace.PROBATION_SECONDS);
  }

  private Lateness judge(double toleranceSeconds) {
    if (maxClockOffsetSeconds != null && Math.abs(hostOffsetSeconds) > maxClockOffsetSeconds) {
      return Lateness.HOST_CLOCK;
    }
    if (live && pace.backward()) {
      return Lateness.OUT_OF_ORDER;
    }
    if (pace.delaySeconds() > toleranceSeconds) {
      return Lateness.HELD_UP;
    }
    return live && pace.draining() ? Lateness.RUSHED : Lateness.NONE;
  }

  /** The daemon itself kept a recording waiting, which says nothing about the link. */
  void onBackPressure() {
    if (!live) {
      pace.restart();
    }
  }

  /** Whether the last epoch came too late to be believed. */
  boolean late() {
    return lateness != Lateness.NONE;
  }

  /** When the last epoch's time is up, and {@code no_data} sets in. */
  long endNanos() {
    return endNanos;
  }

  /** What is known about the last epoch's lateness, for the log. Empty if it was on time. */
  String explanation() {
    return switch (lateness) {
      case NONE -> "";
      case HOST_CLOCK ->
          Text.format(
              "time tags are %.1f s %s the host clock",
              Math.abs(hostOffsetSeconds), hostOffsetSeconds > 0 ? "behind" : "ahead of");
      case HELD_UP -> Text.format("%.1f s behind the link's usual delay", pace.delaySeconds());
      case RUSHED -> "time tags advance faster than real time";
      case OUT_OF_ORDER -> "time tags went backwards";
    };
  }
}
