package dev.sigmawatch.store;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A thread for disk work, which can tell when a task hangs. */
final class DiskThread {
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long HANGING_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final HostClock clock;
  private final Scheduler scheduler;
  private volatile boolean busy;
  private volatile long startedNanos;

  DiskThread(String name, HostClock clock) {
    this.clock = clock;
    scheduler = clock.newScheduler(name);
  }

  void run(Runnable task) {
    scheduler.execute(() -> timed(task));
  }

  void retry(Runnable task) {
    after(RETRY_NANOS, task);
  }

  void after(long delayNanos, Runnable task) {
    scheduler.after(delayNanos, () -> timed(task));
  }

  private void timed(Runnable task) {
    startedNanos = clock.nanos();
    busy = true;
    try {
      task.run();
    } finally {
      busy = false;
    }
  }

  boolean isHanging() {
    return busy && clock.nanos() - startedNanos > HANGING_NANOS;
  }

  /** Runs what is queued until the deadline, and drops the rest. */
  void finish(long deadlineNanos) {
    scheduler.close(Duration.ofNanos(Math.max(0, deadlineNanos - clock.nanos())));
  }
}
