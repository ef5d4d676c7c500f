package dev.sigmawatch.clock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;

/** A scheduler on a real thread. */
final class ThreadScheduler implements Scheduler {
  private final ScheduledExecutorService thread;

  ThreadScheduler(ScheduledExecutorService thread) {
    this.thread = thread;
  }

  @Override
  public void execute(Runnable task) {
    try {
      thread.execute(reporting(task));
    } catch (RejectedExecutionException shutDown) {
      // The process is ending, and nobody waits for the result.
    }
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    try {
      return timer(thread.schedule(reporting(task), delayNanos, NANOSECONDS));
    } catch (RejectedExecutionException shutDown) {
      return Timer.NONE;
    }
  }

  @Override
  public Timer every(long pauseNanos, Runnable task) {
    try {
      return timer(
          thread.scheduleWithFixedDelay(reporting(task), pauseNanos, pauseNanos, NANOSECONDS));
    } catch (RejectedExecutionException shutDown) {
      return Timer.NONE;
    }
  }

  @Override
  public void close(Duration patience) {
    thread.shutdown();
    try {
      thread.awaitTermination(patience.toNanos(), NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread.shutdownNow();
  }

  private static Timer timer(Future<?> future) {
    return () -> future.cancel(false);
  }

  /** An executor would keep the failure in a future that nobody reads. */
  private static Runnable reporting(Runnable task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException | Error failure) {
        Thread current = Thread.currentThread();
        current.getUncaughtExceptionHandler().uncaughtException(current, failure);
      }
    };
  }
}
