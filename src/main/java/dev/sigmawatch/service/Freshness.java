package dev.sigmawatch.service;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a station's last epoch is late, and when it expires. It reads no clock: times are
 * passed in, monotonic ones as nanoseconds. The host clock is only compared with time tags, so a
 * step in it can make data late but cannot extend an epoch's lifetime.
 */
final class Freshness {
  /** A time tag within this of the host clock proves that the data is current. */
  private static final double HOST_AGREES_SECONDS = 0.5;

  /** A recording that continues at its earlier rate for this long was paused, not delayed. */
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
    DELAYED,
    BURST,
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
    lateness = classify();

    // The link's delay is taken off the lifetime of an epoch that is on time. A late epoch gets its
    // whole lifetime, so that no_data still means that nothing has arrived.
    double spentSeconds = live && lateness == Lateness.NONE ? link.delaySeconds() : 0;
    endNanos = nanos + Math.round((lifetimeSeconds - spentSeconds) * 1e9);
  }

  private static double secondsBehind(Instant hostTime, GpsTime tag) {
    GpsTime host = GpsTime.ofUtc(hostTime);
    return host.secondsSince(
        tag.isDated() ? tag : host.nearestWithSecondsOfWeek(tag.secondsOfWeek()));
  }

  /**
   * Whether the epoch that the monitor is about to test is late, or is the first after late ones.
   * Changes no state.
   */
  boolean foreseesLate(GpsTime tag, long nanos, Instant hostTime) {
    return late()
        || (maxClockOffsetSeconds != null
            && Math.abs(secondsBehind(hostTime, tag)) > maxClockOffsetSeconds)
        || (live && link.lagChangeSeconds(tag, nanos) > toleranceSeconds - link.delaySeconds());
  }

  /**
   * Accepts a longer delay as the baseline once it has been steady for 30 s, if the host clock
   * shows that the data is not too old or a backward step of the time tags explains it.
   */
  private void followLink() {
    boolean checked = maxClockOffsetSeconds != null;
    boolean hostAgrees = checked && Math.abs(hostOffsetSeconds) <= HOST_AGREES_SECONDS;
    if (hostAgrees) {
      // The link has caught up after a slow start. If that fall in delay were kept, a little jitter
      // minutes later would be taken for the burst of late epochs that follows a stall.
      link.forgetBaselineFall();
    }
    if (tooFarFromHostClock()) {
      link.beginSteadyStretch();
    } else if (hostAgrees && link.steppedBack()) {
      link.rebase();
    } else if (link.steadySeconds() >= LinkDelay.STEADY_SECONDS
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

  private Lateness classify() {
    if (tooFarFromHostClock()) {
      return Lateness.HOST_CLOCK;
    }
    if (live && link.backward()) {
      return Lateness.OUT_OF_ORDER;
    }
    if (link.delaySeconds() > toleranceSeconds) {
      return Lateness.DELAYED;
    }
    return live && link.draining() ? Lateness.BURST : Lateness.NONE;
  }

  /** The daemon itself paused a recording, so the delay that follows is not the link's. */
  void onBackPressure() {
    if (!live) {
      link.restart();
    }
  }

  /** Whether the last epoch arrived too late to be used. */
  boolean late() {
    return lateness != Lateness.NONE;
  }

  /** The host clock at the last epoch's arrival, less its tag. NaN unless that clock is checked. */
  double hostDelaySeconds() {
    return hostOffsetSeconds;
  }

  /** When the last epoch expires and the status becomes {@code no_data}. */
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
      case DELAYED -> Text.format("%.1f s behind the link's usual delay", link.delaySeconds());
      case BURST -> "time tags advance faster than real time";
      case OUT_OF_ORDER -> "time tags went backwards";
    };
  }
}
