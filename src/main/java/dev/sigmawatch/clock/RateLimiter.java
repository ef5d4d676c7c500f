package dev.sigmawatch.clock;

import java.time.Duration;

/**
 * A token bucket: it starts full, and refills at a steady rate. Not safe for several threads.
 *
 * <p>It is ours because those of the libraries read the system clock or block the caller.
 */
public final class RateLimiter {
  private final HostClock clock;
  private final long nanosPerPermit;
  private final long burstNanos;

  /**
   * When the bucket is, or was, full again. Kept as a time, so that rounding errors do not
   * accumulate.
   */
  private long fullNanos;

  private long refusals;

  private RateLimiter(HostClock clock, long nanosPerPermit, int burst) {
    this.clock = clock;
    this.nanosPerPermit = nanosPerPermit;
    burstNanos = nanosPerPermit * burst;
    fullNanos = clock.nanos();
  }

  /** Allows so many at once, and so many each second from then on. */
  public static RateLimiter perSecond(HostClock clock, int permits) {
    return new RateLimiter(clock, 1_000_000_000L / permits, permits);
  }

  /** Allows one at once, and one more each {@code period}. */
  public static RateLimiter onceEvery(HostClock clock, Duration period) {
    return new RateLimiter(clock, period.toNanos(), 1);
  }

  /** Allows {@code burst} at once, and one more each {@code period}. */
  public static RateLimiter onceEvery(HostClock clock, Duration period, int burst) {
    return new RateLimiter(clock, period.toNanos(), burst);
  }

  /** Takes a permit if there is one, and counts a refusal if not. */
  public boolean tryAcquire() {
    if (nanosUntilPermit() > 0) {
      refusals++;
      return false;
    }
    spend(1);
    return true;
  }

  /** The refusals since this was last asked, for a log line's "and 17 more". */
  public long takeRefusals() {
    long count = refusals;
    refusals = 0;
    return count;
  }

  /** 0 when a permit is there now. */
  public long nanosUntilPermit() {
    return Math.max(0, fullNanos - clock.nanos() + nanosPerPermit - burstNanos);
  }

  /** Takes permits even if that leaves a debt, for work whose cost is known only afterwards. */
  public void spend(double permits) {
    long now = clock.nanos();
    fullNanos = now + Math.max(0, fullNanos - now) + Math.round(permits * nanosPerPermit);
  }
}
