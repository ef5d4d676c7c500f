package dev.sigmawatch.source;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;

/** Real threads and sockets, with every wait shorter by a factor. */
record FastClock(int speed) implements HostClock {
  @Override
  public long nanos() {
    return SYSTEM.nanos() * speed;
  }

  @Override
  public Instant now() {
    return SYSTEM.now();
  }

  @Override
  public long epochMillis() {
    return SYSTEM.epochMillis();
  }

  @Override
  public Scheduler newScheduler(String threadName) {
    return new FastScheduler(SYSTEM.newScheduler(threadName), speed);
  }

  @Override
  public Scheduler schedulerOn(ScheduledExecutorService thread) {
    return new FastScheduler(SYSTEM.schedulerOn(thread), speed);
  }

  @Override
  public void await(CompletableFuture<?> work, long deadlineNanos) {
    SYSTEM.await(work, SYSTEM.nanos() + (deadlineNanos - nanos()) / speed);
  }

  private record FastScheduler(Scheduler real, int speed) implements Scheduler {
    @Override
    public void execute(Runnable task) {
      real.execute(task);
    }

    @Override
    public Timer after(long delayNanos, Runnable task) {
      return real.after(delayNanos / speed, task);
    }

    @Override
    public Timer every(long pauseNanos, Runnable task) {
      return real.every(pauseNanos / speed, task);
    }

    @Override
    public void close(Duration patience) {
      real.close(patience);
    }
  }
}
