package dev.sigmawatch.clock;

import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;

/** The host's two clocks, and the timers that follow them. Any thread may call. */
public interface HostClock {
  HostClock SYSTEM = new SystemClock();

  /** Never steps. Its origin is arbitrary, so compare differences only: {@code a - b < 0}. */
  long nanos();

  /** The time of day, which may be wrong and may step either way. */
  Instant now();

  /** {@link #now} in milliseconds since 1970. */
  long epochMillis();

  /** A scheduler with a thread of its own, which does not keep the process alive. */
  Scheduler newScheduler(String threadName);

  /** A scheduler on a thread that exists already, such as a Netty event loop. */
  Scheduler schedulerOn(ScheduledExecutorService thread);

  /**
   * Waits until the work has ended, in whatever way, or until {@link #nanos} is at the deadline.
   */
  void await(CompletableFuture<?> work, long deadlineNanos);
}
