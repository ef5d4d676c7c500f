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
  /** Tags that have come to within this of the host clock are not old. */
  private static final double HOST_AGREES_SECONDS = 0.5;

  /** A recording that goes on at its old pace for this long was paused, not held up. */
  private static final double RESUMED_SECONDS = 2;

  private final boolean live;
  private final @Nullable Double maxClockOffsetSeconds;
  private final LinkDelay link = new LinkDelay();

  private long endNanos;
  private double toleranceSeconds = Double.POSITIVE_INFINITY;
  private Lateness lateness = Lateness.NONE;
  private double hostOffsetSeconds = Double.NaN;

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
   * Takes an epoch with a new time tag.
   *
   * @param hostTime the host clock when the epoch arrived
   * @param intervalSeconds the observation interval, or NaN
   */
  void onEpoch(
      GpsTime tag, long nanos, Instant hostTime, double intervalSeconds, double lifetimeSeconds) {

    // With any more delay an epoch would expire before its successor is due.
    toleranceSeconds = lifetimeSeconds - (Double.isNaN(intervalSeconds) ? 0 : intervalSeconds);
    link.onEpoch(tag, nanos, toleranceSeconds);
    if (maxClockOffsetSeconds != null) {
      hostOffsetSeconds = secondsBehind(hostTime, tag);
    }
    if (live) {
      followLink();
    } else {
      followRecording();
    }
    lateness = judge();

    // Time lost on the way is spent from a good epoch's life. Late data is still data, so for it
    // the silence that makes no_data runs from its arrival.
    double spentSeconds = live && lateness == Lateness.NONE ? link.delaySeconds() : 0;
    endNanos = nanos + Math.round((lifetimeSeconds - spentSeconds) * 1e9);
  }

  private static double secondsBehind(Instant hostTime, GpsTime tag) {
    GpsTime host = GpsTime.ofUtc(hostTime);
    return host.secondsSince(
        tag.isDated() ? tag : host.nearestWithSecondsOfWeek(tag.secondsOfWeek()));
  }

  /**
   * Whether an epoch that the monitor is about to test is late, or is the first after late ones. It
   * changes nothing.
   */
  boolean foreseesLate(GpsTime tag, long nanos, Instant hostTime) {
    return late()
        || (maxClockOffsetSeconds != null
            && Math.abs(secondsBehind(hostTime, tag)) > maxClockOffsetSeconds)
        || (live && link.lagChangeSeconds(tag, nanos) > toleranceSeconds - link.delaySeconds());
  }

  /**
   * * A slower delivery becomes the usual one when it has been steady for a while, and either the
   * host clock shows that the data is not too old or a step back of the tags explains it.
   */
  private void followLink() {
    boolean checked = maxClockOffsetSeconds != null;
    boolean hostAgrees = checked && Math.abs(hostOffsetSeconds) <= HOST_AGREES_SECONDS;
    if (hostAgrees) {
      // A slow start has been made up. Else a little jitter, minutes later, would complete a rush.
      link.forgetGains();
    }
    if (tooFarFromHostClock()) {
      link.beginSteadyStretch();
    } else if (hostAgrees && link.steppedBack()) {
      link.rebase();
    } else if (link.steadySeconds() >= LinkDelay.PROBATION_SECONDS
        && (checked || link.steppedBack())) {
      link.acceptSteadyDelay();
    }
  }

  /**
   * A recording is late only while it catches up with a feed that had been running in real time.
   */
  private void followRecording() {
    if (link.delaySeconds() > toleranceSeconds
        && (!link.realTime() || link.steppedBack() || link.steadySeconds() >= RESUMED_SECONDS)) {
      link.rebase();
    }
  }

  private boolean tooFarFromHostClock() {
    return maxClockOffsetSeconds != null && Math.abs(hostOffsetSeconds) > maxClockOffsetSeconds;
  }

  private Lateness judge() {
    if (tooFarFromHostClock()) {
      return Lateness.HOST_CLOCK;
    }
    if (live && link.backward()) {
      return Lateness.OUT_OF_ORDER;
    }
    if (link.delaySeconds() > toleranceSeconds) {
      return Lateness.HELD_UP;
    }
    return live && link.draining() ? Lateness.RUSHED : Lateness.NONE;
  }

  /** The daemon itself kept a recording waiting, which says nothing about the link. */
  void onBackPressure() {
    if (!live) {
      link.restart();
    }
  }

  /** Whether the last epoch came too late to be believed. */
  boolean late() {
    return lateness != Lateness.NONE;
  }

  /** The host clock at the last epoch's arrival, less its tag. NaN unless that clock is checked. */
  double hostDelaySeconds() {
    return hostOffsetSeconds;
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
      case HELD_UP -> Text.format("%.1f s behind the link's usual delay", link.delaySeconds());
      case RUSHED -> "time tags advance faster than real time";
      case OUT_OF_ORDER -> "time tags went backwards";
    };
  }
}
