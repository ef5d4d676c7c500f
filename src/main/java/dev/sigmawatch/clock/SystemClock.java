package dev.sigmawatch.clock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The operating system's clocks, and real threads. */
final class SystemClock implements HostClock {
  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  public Instant now() {
    return Instant.now();
  }

  @Override
  public long epochMillis() {
    return System.currentTimeMillis();
  }

  @Override
  public Scheduler newScheduler(String threadName) {
    ScheduledThreadPoolExecutor executor =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, threadName);
              thread.setDaemon(true);
              return thread;
            });
    executor.prestartCoreThread();
    executor.setRemoveOnCancelPolicy(true);
    executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    return schedulerOn(executor);
  }

  @Override
  public Scheduler schedulerOn(ScheduledExecutorService thread) {
    return new ThreadScheduler(thread);
  }

  @Override
  public void await(CompletableFuture<?> work, long deadlineNanos) {
    try {
      work.get(deadlineNanos - nanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException e) {
      // The caller goes on either way, and can ask the future.
    }
  }

  /** A scheduler on a real thread. */
  private static final class ThreadScheduler implements Scheduler {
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
    public void close(Duration timeout) {
      thread.shutdown();
      try {
        thread.awaitTermination(timeout.toNanos(), NANOSECONDS);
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
}
