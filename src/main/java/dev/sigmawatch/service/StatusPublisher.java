package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StationStatus.FrameCounts;
import dev.sigmawatch.publish.StationStatus.LinkStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.store.StationStore;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Publishes one station's statuses. The station posts reports from its own thread; the publishing
 * thread sends, repeats, expires and withdraws them. A status is put together at the moment that it
 * is sent, so an older available one can never follow a newer unavailable one.
 */
final class StatusPublisher {
  /**
   * An alarm must go out within 50 ms. The other 10 ms are for waking the timer and writing to the
   * clients.
   */
  private static final long JOURNAL_WAIT_NANOS = 40_000_000;

  /** With the supervisor's tick on top, a repeat goes out within the second. */
  private static final long REPEAT_NANOS = 900_000_000;

  /** For a station at 1 Hz or more, whose next epoch is about to make a repeat needless. */
  private static final long REPEAT_AFTER_EPOCH_NANOS = 1_000_000_000;

  private static final CompletableFuture<Void> NOTHING_TO_WRITE =
      CompletableFuture.completedFuture(null);

  /**
   * A report that waits until its journal entries are written, or until the deadline.
   *
   * @param next makes it from the report before
   */
  private record Held(
      UnaryOperator<TimedReport> next, CompletableFuture<Void> written, long deadlineNanos) {}

  private final String station;
  private final Mode mode;
  private final @Nullable StationStore store;
  private final PublishingThread thread;
  private final StatusObserver log;
  private final HostClock clock;

  // Set by the station's thread.
  private final AtomicInteger unsentAlarms = new AtomicInteger();
  private volatile LinkStatus link;
  private volatile FrameCounts frames = FrameCounts.NONE;
  private volatile @Nullable CalibrationProgress calibration;
  private volatile @Nullable GpsTime modelDataEnd;

  // The publishing thread's own.
  private final Queue<Held> held = new ArrayDeque<>();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private TimedReport current;
  private CompletableFuture<Void> lastWrite = NOTHING_TO_WRITE;
  private boolean failed;
  private boolean stalled;
  private @Nullable Reason closedFor;
  private long repeatNanos;
  private boolean sentExpired = true;
  private @Nullable String sentProblem;

  /**
   * @param store null when no state is kept
   * @param log sees each status after the outputs have
   */
  StatusPublisher(
      StationPlan plan,
      Mode mode,
      StationReport beforeAnyEpoch,
      @Nullable StationStore store,
      PublishingThread thread,
      StatusObserver log,
      HostClock clock) {
    station = plan.id();
    link = new LinkStatus(plan.sourceName(), false, "connecting", 0);
    this.mode = mode;
    this.store = store;
    this.thread = thread;
    this.log = log;
    this.clock = clock;
    long now = clock.nanos();
    current = new TimedReport(beforeAnyEpoch, now, now, Double.NaN, null);
    repeatNanos = now + REPEAT_NANOS;
  }

  /** Sends a report that has nothing for the journal, in its turn. For the station's thread. */
  void post(TimedReport timed) {
    thread.handOver(() -> hold(new Held(before -> timed, NOTHING_TO_WRITE, 0)));
  }

  /** Sends a report once its alarms are {@code written}, or after 40 ms. */
  void post(TimedReport timed, CompletableFuture<Void> written) {
    postOnceWritten(before -> timed, written);
  }

  /** The same for a changed report of the last epoch, which keeps that epoch's time. */
  void amend(StationReport report, CompletableFuture<Void> written) {
    postOnceWritten(before -> before.with(report), written);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The store's futures never fail.
  private void postOnceWritten(UnaryOperator<TimedReport> next, CompletableFuture<Void> written) {
    unsentAlarms.incrementAndGet();
    Held entry = new Held(next, written, clock.nanos() + JOURNAL_WAIT_NANOS);
    thread.handOver(() -> hold(entry));
    Scheduler.Timer limit = thread.scheduler().after(JOURNAL_WAIT_NANOS, this::release);
    written.thenRun(
        () -> {
          limit.cancel();
          thread.handOver(this::release);
        });
  }

  /** Whether a report waits for the disk. Any thread may ask. */
  boolean holding() {
    return unsentAlarms.get() > 0;
  }

  void setLink(LinkStatus value) {
    link = value;
  }

  void setCalibration(CalibrationProgress value) {
    calibration = value;
  }

  void setModelDataEnd(@Nullable GpsTime value) {
    modelDataEnd = value;
  }

  void setFrames(FrameCounts value) {
    frames = value;
  }

  /** Sets whether processing has failed with no good epoch since. For the station's thread. */
  void setFailed(boolean value) {
    thread.handOver(
        () -> {
          if (value != failed) {
            failed = value;
            onFaultChange(value);
          }
        });
  }

  /**
   * Sends the final status, after any alarm that still waits for the journal. Any thread may call.
   *
   * @return completes once that status is out
   */
  CompletableFuture<Void> close(Reason reason) {
    thread.handOver(
        () -> {
          if (closedFor == null) {
            closedFor = reason;
            release();
          }
        });
    return closed;
  }

  /** Sets whether the station's thread has stalled. For the publishing thread. */
  void setStalled(boolean value) {
    if (value != stalled) {
      stalled = value;
      onFaultChange(value);
    }
  }

  /** Sends the status again if time has changed it or it is due. For the publishing thread. */
  void tick() {
    if (closedFor != null || !held.isEmpty()) {
      return;
    }
    long now = clock.nanos();
    if (now - repeatNanos >= 0
        || expired(now) != sentExpired
        || !Objects.equals(problem(), sentProblem)) {
      send(false);
    }
  }

  /** The status as it stands. For the publishing thread, or before that has started. */
  StationStatus status() {
    return statusAt(clock.nanos());
  }

  private void hold(Held entry) {
    if (closedFor == null) {
      held.add(entry);
      release();
    }
  }

  private void release() {
    while (!held.isEmpty() && mayGo(held.element())) {
      Held entry = held.remove();
      if (!entry.written().isDone()) {
        lastWrite = entry.written();
      }
      if (entry.written() != NOTHING_TO_WRITE) {
        unsentAlarms.decrementAndGet();
      }
      current = entry.next().apply(current);
      send(true);
    }
    if (closedFor != null && held.isEmpty() && !closed.isDone()) {
      send(false);
      closed.complete(null);
    }
  }

  private boolean mayGo(Held entry) {
    return entry.written().isDone() || clock.nanos() - entry.deadlineNanos() >= 0;
  }

  private void onFaultChange(boolean began) {
    long now = clock.nanos();
    if (began && closedFor == null) {
      send(false);
    } else if (!expired(now)) {
      // What was withdrawn stays withdrawn: only a new epoch makes the station available again.
      current = current.endingAt(now);
    }
  }

  private boolean expired(long now) {
    return now - current.endNanos() >= 0;
  }

  private @Nullable String problem() {
    String problem = store == null ? null : store.problem();
    return problem != null || lastWrite.isDone()
        ? problem
        : "the disk is slow: an alarm was sent before it was written";
  }

  private StationStatus statusAt(long now) {
    StationReport report = current.report();
    if (expired(now)) {
      report = report.withdrawn(Reason.NO_DATA);
    }
    if (failed || stalled) {
      report = report.withdrawn(Reason.INTERNAL_ERROR);
    }
    if (closedFor != null) {
      report = report.withdrawn(closedFor);
    }
    String latchesLost = store == null ? null : store.standing().latchesLost();
    if (latchesLost != null) {
      report = report.notAssuredFor(NotAssured.LATCHES_LOST);
    }
    return new StationStatus(
        station,
        report,
        mode,
        current.arrivedNanos(),
        current.endNanos(),
        problem(),
        link,
        frames,
        current.delaySeconds(),
        current.lateness(),
        latchesLost,
        calibration,
        modelDataEnd);
  }

  private void send(boolean newEpoch) {
    long now = clock.nanos();
    StationStatus status = statusAt(now);
    StationReport report = current.report();
    boolean nextEpochRepeats = newEpoch && report.facts().intervalSeconds() < 1.01;
    repeatNanos = now + (nextEpochRepeats ? REPEAT_AFTER_EPOCH_NANOS : REPEAT_NANOS);
    sentExpired = expired(now);
    sentProblem = status.stateProblem();
    if (newEpoch) {
      current = current.with(report.repeated());
    }
    thread.send(status);
    log.onStatus(status);
  }

  /**
   * A report, with the times at which its epoch arrived and expires.
   *
   * @param report already withdrawn if it was late
   * @param delaySeconds by the host clock; NaN unless that is checked
   * @param lateness in what way it was late, or null
   */
  record TimedReport(
      StationReport report,
      long arrivedNanos,
      long endNanos,
      double delaySeconds,
      @Nullable String lateness) {

    /** Another report of the same epoch, which is no fresher. */
    TimedReport with(StationReport other) {
      return new TimedReport(
          lateness == null ? other : other.withdrawn(Reason.LATE_DATA),
          arrivedNanos,
          endNanos,
          delaySeconds,
          lateness);
    }

    TimedReport endingAt(long nanos) {
      return new TimedReport(report, arrivedNanos, nanos, delaySeconds, lateness);
    }
  }
}
