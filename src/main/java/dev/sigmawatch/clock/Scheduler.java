package dev.sigmawatch.clock;

import java.time.Duration;
import java.util.concurrent.Executor;

/**
 * Runs tasks one at a time, on one thread, by a {@link HostClock}. Any thread may hand it one. What
 * a task throws goes to the thread's handler of uncaught exceptions. Once the thread has been shut
 * down, new tasks are dropped.
 */
public interface Scheduler extends Executor {
  /** A task that is still to run. */
  @FunctionalInterface
  interface Timer {
    Timer NONE = () -> {};

    void cancel();
  }

  /** Runs the task as soon as those handed over before it have run. */
  @Override
  void execute(Runnable task);

  Timer after(long delayNanos, Runnable task);

  /** Runs the task again and again, with a pause of {@code pauseNanos} before each run. */
  Timer every(long pauseNanos, Runnable task);

  /**
   * Lets the tasks that are due run, waiting for at most {@code timeout}, and ends the thread. For
   * a scheduler from {@link HostClock#newScheduler}.
   */
  void close(Duration timeout);
}
