package dev.sigmawatch.store;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A thread for disk work, which can tell when a task hangs and never keeps the process alive. */
final class DiskThread {
  private static final long RETRY_SECONDS = 1;
  private static final long HANGING_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final ScheduledThreadPoolExecutor executor;
  private volatile boolean busy;
  private volatile long startedNanos;

  DiskThread(String name) {
    executor =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, name);
              thread.setDaemon(true);
              return thread;
            });
    executor.prestartCoreThread();
  }

  void run(Runnable task) {
    schedule(task, 0);
  }

  void retry(Runnable task) {
    schedule(task, RETRY_SECONDS);
  }

  // Tasks report their own failures, and one that is refused came after the store had closed.
  @SuppressWarnings({"FutureReturnValueIgnored", "EmptyCatch"})
  private void schedule(Runnable task, long delaySeconds) {
    try {
      executor.schedule(() -> timed(task), delaySeconds, TimeUnit.SECONDS);
    } catch (RejectedExecutionException closed) {
      // Nothing more may be written.
    }
  }

  private void timed(Runnable task) {
    startedNanos = System.nanoTime();
    busy = true;
    try {
      task.run();
    } finally {
      busy = false;
    }
  }

  boolean isHanging() {
    return busy && System.nanoTime() - startedNanos > HANGING_NANOS;
  }

  /** Runs what is queued until the deadline, and drops the rest. */
  void finish(long deadlineNanos) {
    executor.shutdown();
    try {
      executor.awaitTermination(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    executor.shutdownNow();
  }
}
