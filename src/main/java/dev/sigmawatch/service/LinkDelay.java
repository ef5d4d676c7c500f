package dev.sigmawatch.service;

import dev.sigmawatch.gnss.GpsTime;
import org.jspecify.annotations.Nullable;

/**
 * Measures how long each epoch was held up on its way, by GNSS time against the monotonic clock.
 *
 * <p>An epoch's <em>lag</em> is its arrival on the monotonic clock less its time tag. The origins
 * differ, so only changes mean anything. The <em>baseline</em> is the smallest lag seen, and an
 * epoch's delay is its lag above that. Connections play no part: the baseline outlives them.
 */
final class LinkDelay {
  /** Twice what a poor crystal drifts. The baseline may follow the lag upward at this rate. */
  private static final double DRIFT = 200e-6;

  /** How long the lag must stop falling before a backlog counts as drained. */
  static final double DRAINED_SECONDS = 5;

  /** How long a higher lag must hold steady before it may become the baseline. */
  static final double STEADY_SECONDS = 30;

  private @Nullable GpsTime lastTag;
  private long lastArrivalNanos;

  /** Lag above the baseline. Kept as a difference, so that no sum grows with the years. */
  private double delaySeconds;

  /** How far the baseline has recently fallen, beyond what clock drift explains. */
  private double baselineFallSeconds;

  private double drainingSeconds;
  private double steppedBackSeconds;

  /** The present stretch of epochs whose delays differ by no more than jitter. */
  private double steadySeconds;

  private double leastSteadyDelaySeconds;
  private double mostSteadyDelaySeconds;
  private boolean realTime;
  private boolean backward;

  /** The state before the last epoch, if its time tag jumped ahead of the clock. */
  private @Nullable BeforeLeap beforeLeap;

  private record BeforeLeap(
      GpsTime tag, long arrivalNanos, double delaySeconds, double drainingSeconds) {}

  /**
   * Takes an epoch whose tag differs from the last one's.
   *
   * @param toleranceSeconds changes of lag up to this size are jitter
   */
  void onEpoch(GpsTime tag, long arrivalNanos, double toleranceSeconds) {
    if (beforeLeap != null
        && lastTag != null
        && tag.compareTo(lastTag) < 0
        && tag.compareTo(beforeLeap.tag) > 0) {
      // The time tags have returned to their earlier sequence, so the last tag was wrong. Undo its
      // effect.
      lastTag = beforeLeap.tag;
      lastArrivalNanos = beforeLeap.arrivalNanos;
      delaySeconds = beforeLeap.delaySeconds;
      drainingSeconds = beforeLeap.drainingSeconds;
    }
    beforeLeap = null;
    if (lastTag != null) {
      double elapsed = (arrivalNanos - lastArrivalNanos) / 1e9;
      double step = tag.secondsSince(lastTag);
      // RTCM3 carries no week, so a move by whole weeks is the decoder learning the date.
      step -= Math.rint((step - elapsed) / GpsTime.SECONDS_PER_WEEK) * GpsTime.SECONDS_PER_WEEK;
      if (step - elapsed > delaySeconds + toleranceSeconds) {
        beforeLeap = new BeforeLeap(lastTag, lastArrivalNanos, delaySeconds, drainingSeconds);
      }
      backward = step < 0;
      advance(step, elapsed, toleranceSeconds);
    }
    lastTag = tag;
    lastArrivalNanos = arrivalNanos;
  }

  /** By how much an epoch's lag differs from the last one's, in either direction. */
  double lagChangeSeconds(GpsTime tag, long arrivalNanos) {
    return lastTag == null
        ? 0
        : Math.abs((arrivalNanos - lastArrivalNanos) / 1e9 - tag.secondsSince(lastTag));
  }

  private void advance(double step, double elapsed, double tolerance) {
    if (delaySeconds + elapsed - step <= tolerance) {
      realTime = elapsed >= step / 2;
    }
    delaySeconds += elapsed * (1 - DRIFT) - step;
    drainingSeconds = Math.max(0, drainingSeconds - elapsed);
    if (delaySeconds < 0) {
      baselineFallSeconds -= delaySeconds;
      mostSteadyDelaySeconds -= delaySeconds;
      delaySeconds = 0;
    }
    baselineFallSeconds = Math.max(0, baselineFallSeconds - 2 * DRIFT * elapsed);
    if (baselineFallSeconds > tolerance) {
      // Time tags advance faster than the clock: a backlog is draining, and this epoch may be old
      // too.
      baselineFallSeconds = 0;
      drainingSeconds = DRAINED_SECONDS;
    }
    if (delaySeconds <= tolerance) {
      steppedBackSeconds = 0;
    } else if (step < 0) {
      steppedBackSeconds = Math.max(steppedBackSeconds, -step);
    }
    leastSteadyDelaySeconds = Math.min(leastSteadyDelaySeconds, delaySeconds);
    mostSteadyDelaySeconds = Math.max(mostSteadyDelaySeconds, delaySeconds);
    if (step > 0 && mostSteadyDelaySeconds - leastSteadyDelaySeconds <= tolerance) {
      steadySeconds += Math.min(step, elapsed);
    } else {
      beginSteadyStretch();
    }
  }

  /** Restarts {@link #steadySeconds} from zero. */
  void beginSteadyStretch() {
    steadySeconds = 0;
    leastSteadyDelaySeconds = delaySeconds;
    mostSteadyDelaySeconds = delaySeconds;
  }

  /** Discards the fall of the baseline so far, so that it cannot set {@link #draining}. */
  void forgetBaselineFall() {
    baselineFallSeconds = 0;
  }

  /** Whether the last epoch's tag was earlier than the one before. */
  boolean backward() {
    return backward;
  }

  double delaySeconds() {
    return delaySeconds;
  }

  /** Whether epochs have lately come faster than any receiver makes them. */
  boolean draining() {
    return drainingSeconds > 0;
  }

  /** For how long the tags have advanced with the clock, at the present delay. */
  double steadySeconds() {
    return steadySeconds;
  }

  /**
   * Whether a backward step of the time tags explains the delay. Queueing never causes such a step.
   */
  boolean steppedBack() {
    return steppedBackSeconds > 0 && steppedBackSeconds >= delaySeconds / 3;
  }

  /** Whether the last epoch that was on time came at a receiver's rate, and not in a burst. */
  boolean realTime() {
    return realTime;
  }

  /** Makes the present lag the baseline. */
  void rebase() {
    raiseBaseline(delaySeconds);
  }

  /** Makes the least lag of the steady stretch the baseline. */
  void acceptSteadyDelay() {
    raiseBaseline(leastSteadyDelaySeconds);
  }

  private void raiseBaseline(double seconds) {
    delaySeconds -= seconds;
    steppedBackSeconds = 0;
    beginSteadyStretch();
  }

  /** Forgets the baseline. The next epoch sets a new one. */
  void restart() {
    rebase();
    lastTag = null;
  }
}
