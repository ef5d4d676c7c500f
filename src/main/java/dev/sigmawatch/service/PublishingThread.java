package dev.sigmawatch.service;

import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one thread on which statuses are put together and given to the outputs. Stations hand it
 * immutable values, so nothing on the way needs a lock.
 */
final class PublishingThread {
  /** Handed-over tasks that may wait, beyond two for each station, before the inputs must wait. */
  private static final int SPARE_BACKLOG = 64;

  /**
   * Where statuses go.
   *
   * @param thread runs the publishing
   * @param congested whether the observer wants no more statuses for now; any thread may ask
   */
  record Output(Scheduler thread, StatusObserver observer, BooleanSupplier congested) {}

  private final int maxBacklog;
  private final AtomicInteger backlog = new AtomicInteger();
  private volatile @Nullable Output output;

  PublishingThread(int stations) {
    maxBacklog = SPARE_BACKLOG + 2 * stations;
  }

  /**
   * Call it before any station starts. The output cannot be a constructor argument, because the
   * servers are built from the stations' first statuses.
   */
  void start(Output destination) {
    output = destination;
  }

  private Output output() {
    return Objects.requireNonNull(output, "publishing has not started");
  }

  Scheduler scheduler() {
    return output().thread();
  }

  /** Runs the task on this thread, after those handed over before it. Any thread may call. */
  void handOver(Runnable task) {
    backlog.incrementAndGet();
    scheduler()
        .execute(
            () -> {
              backlog.decrementAndGet();
              task.run();
            });
  }

  /** For this thread only. */
  void send(StationStatus status) {
    output().observer().onStatus(status);
  }

  /** Whether inputs should wait, because this thread or its observer is behind. */
  boolean congested() {
    return backlog.get() > maxBacklog || output().congested().getAsBoolean();
  }
}
