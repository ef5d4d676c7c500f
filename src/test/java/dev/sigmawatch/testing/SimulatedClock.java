package dev.sigmawatch.testing;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Time that passes only in {@link #advance}, which runs the tasks that fall due, in order. Those of
 * {@link #newScheduler} run on the caller's thread, so a run repeats exactly. Those of {@link
 * #schedulerOn} run on their real thread, while the caller waits.
 */
public final class SimulatedClock implements HostClock {
  private final PriorityQueue<Task> tasks =
      new PriorityQueue<>(
          Comparator.<Task>comparingLong(task -> task.dueNanos)
              .thenComparingLong(task -> task.order));
  private final List<SimulatedThread> threads = new ArrayList<>();
  private volatile Instant origin;
  private volatile long elapsedNanos;
  private long handedOver;

  public SimulatedClock() {
    this(Instant.parse("2025-03-01T12:00:00Z"));
  }

  public SimulatedClock(Instant start) {
    origin = start;
  }

  /** Wraps round ten minutes after the start, to catch code that compares two values directly. */
  @Override
  public long nanos() {
    return Long.MAX_VALUE - 600_000_000_000L + elapsedNanos;
  }

  @Override
  public Instant now() {
    return origin.plusNanos(elapsedNanos);
  }

  @Override
  public long epochMillis() {
    return now().toEpochMilli();
  }

  /** Steps the time of day, as an operator or NTP would. No time passes. */
  public void step(Duration step) {
    origin = origin.plus(step);
  }

  public void advance(Duration time) {
    long endNanos = elapsedNanos + time.toNanos();
    for (Task task = nextDue(endNanos); task != null; task = nextDue(endNanos)) {
      task.run();
    }
    elapsedNanos = Math.max(elapsedNanos, endNanos);
  }

  public void advanceSeconds(double seconds) {
    advance(Duration.ofNanos(Math.round(seconds * 1e9)));
  }

  /** Runs what is due now. */
  public void settle() {
    advance(Duration.ZERO);
  }

  /** The threads whose names start so run nothing for this long. Their tasks wait, in order. */
  public synchronized void stall(String threadName, Duration time) {
    for (SimulatedThread thread : threads) {
      if (thread.name.startsWith(threadName)) {
        thread.stalledUntilNanos =
            Math.max(thread.stalledUntilNanos, elapsedNanos + time.toNanos());
      }
    }
  }

  /** The threads whose names start so end at once, as in a crash. Their tasks never run. */
  public synchronized void kill(String threadName) {
    for (SimulatedThread thread : List.copyOf(threads)) {
      if (thread.name.startsWith(threadName)) {
        thread.end();
      }
    }
  }

  @Override
  public Scheduler newScheduler(String threadName) {
    return add(new SimulatedThread(threadName, Runnable::run));
  }

  @Override
  public Scheduler schedulerOn(ScheduledExecutorService thread) {
    Executor waiting =
        task -> {
          if (!thread.isShutdown()) {
            CompletableFuture.runAsync(task, thread).join();
          }
        };
    return add(new SimulatedThread("borrowed", waiting));
  }

  @Override
  public void await(CompletableFuture<?> work, long deadlineNanos) {
    settle();
    while (!work.isDone() && nanos() - deadlineNanos < 0) {
      advance(Duration.ofMillis(1));
    }
  }

  private synchronized Scheduler add(SimulatedThread thread) {
    threads.add(thread);
    return thread;
  }

  private synchronized @Nullable Task nextDue(long endNanos) {
    while (!tasks.isEmpty() && tasks.element().dueNanos <= endNanos) {
      Task task = tasks.remove();
      if (task.cancelled || task.thread.ended) {
        continue;
      }
      if (task.thread.stalledUntilNanos > task.dueNanos) {
        task.dueNanos = task.thread.stalledUntilNanos;
        tasks.add(task);
        continue;
      }
      elapsedNanos = Math.max(elapsedNanos, task.dueNanos);
      return task;
    }
    return null;
  }

  private synchronized Task queue(Task task, long delayNanos) {
    task.dueNanos = elapsedNanos + Math.max(0, delayNanos);
    task.order = handedOver++;
    tasks.add(task);
    return task;
  }

  private final class Task implements Scheduler.Timer {
    final SimulatedThread thread;
    final Runnable work;

    /** 0 for a task that runs once. */
    final long pauseNanos;

    long dueNanos;
    long order;
    volatile boolean cancelled;

    Task(SimulatedThread thread, Runnable work, long pauseNanos) {
      this.thread = thread;
      this.work = work;
      this.pauseNanos = pauseNanos;
    }

    void run() {
      thread.runner.execute(work);
      if (pauseNanos > 0) {
        queue(this, pauseNanos);
      }
    }

    @Override
    public void cancel() {
      cancelled = true;
    }
  }

  private final class SimulatedThread implements Scheduler {
    final String name;
    final Executor runner;
    long stalledUntilNanos;
    boolean ended;

    SimulatedThread(String name, Executor runner) {
      this.name = name;
      this.runner = runner;
    }

    @Override
    public void execute(Runnable task) {
      after(0, task);
    }

    @Override
    public Timer after(long delayNanos, Runnable task) {
      return queue(new Task(this, task, 0), delayNanos);
    }

    @Override
    public Timer every(long pauseNanos, Runnable task) {
      return queue(new Task(this, task, pauseNanos), pauseNanos);
    }

    /** Time passes only if this thread is stalled. */
    @Override
    public void close(Duration patience) {
      long stallNanos = Math.max(0, stalledUntilNanos - elapsedNanos);
      advance(Duration.ofNanos(Math.min(stallNanos, patience.toNanos())));
      end();
    }

    void end() {
      synchronized (SimulatedClock.this) {
        ended = true;
        threads.remove(this);
      }
    }
  }
}
