package dev.sigmawatch.service;

import dev.sigmawatch.monitor.Reason;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.publish.FrameCounts;
import dev.sigmawatch.publish.LinkStatus;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one door through which a station's statuses leave. The station's thread posts verdicts; the
 * supervisor's repeats, expires and withdraws them. A status is put together under the lock at the
 * moment that it is sent, so an older available one can never follow a newer unavailable one.
 */
final class Outbox {
  /** The promise is 50 ms. The rest is for waking the timer and writing to the clients. */
  private static final long JOURNAL_WAIT_MILLIS = 40;

  /** With the supervisor's tick on top, a repeat goes out within the second. */
  private static final long REPEAT_NANOS = 900_000_000;

  /** For a station at 1 Hz or more, whose next epoch is about to make a repeat needless. */
  private static final long REPEAT_AFTER_EPOCH_NANOS = 1_000_000_000;

  private static final CompletableFuture<?> NOTHING_TO_WRITE =
      CompletableFuture.completedFuture(null);

  /**
   * A report, with when its epoch arrived and when its time is up.
   *
   * @param report already withdrawn if it was late
   */
  record Verdict(StationReport report, long arrivedNanos, long endNanos) {}

  private record Held(Verdict verdict, CompletableFuture<?> waited, CompletableFuture<?> written) {}

  private final String station;
  private final Mode mode;
  private final Supplier<@Nullable String> storeProblem;
  private final StatusObserver observer;
  private final LongSupplier nanoClock;

  private final Queue<Held> held = new ArrayDeque<>();
  private Verdict current;
  private LinkStatus link;
  private FrameCounts frames = FrameCounts.NONE;
  private CompletableFuture<?> lastWrite = NOTHING_TO_WRITE;
  private boolean failed;
  private boolean stalled;
  private @Nullable Reason closedFor;
  private long repeatNanos;
  private boolean sentExpired = true;
  private @Nullable String sentProblem;

  Outbox(
      String station,
      Mode mode,
      StationReport beforeAnyEpoch,
      LinkStatus link,
      Supplier<@Nullable String> storeProblem,
      StatusObserver observer,
      LongSupplier nanoClock) {
    this.station = station;
    this.mode = mode;
    this.link = link;
    this.storeProblem = storeProblem;
    this.observer = observer;
    this.nanoClock = nanoClock;
    long now = nanoClock.getAsLong();
    current = new Verdict(beforeAnyEpoch, now, now);
    repeatNanos = now + REPEAT_NANOS;
  }

  /** Sends a verdict that has nothing for the journal, in its turn. */
  void post(Verdict verdict) {
    hold(new Held(verdict, NOTHING_TO_WRITE, NOTHING_TO_WRITE));
  }

  /** Sends a verdict once its alarms are {@code written}, or the disk has had its time. */
  @SuppressWarnings("FutureReturnValueIgnored") // Success and time-out lead to the same.
  void post(Verdict verdict, CompletableFuture<Void> written) {
    CompletableFuture<Void> waited =
        written.copy().orTimeout(JOURNAL_WAIT_MILLIS, TimeUnit.MILLISECONDS);
    hold(new Held(verdict, waited, written));
    waited.whenComplete((done, failure) -> release());
  }

  private synchronized void hold(Held entry) {
    if (closedFor == null) {
      held.add(entry);
      release();
    }
  }

  private synchronized void release() {
    while (!held.isEmpty() && held.element().waited().isDone()) {
      Held next = held.remove();
      if (!next.written().isDone()) {
        lastWrite = next.written();
      }
      current = next.verdict();
      send(true);
    }
  }

  /** Whether a verdict waits for the disk. */
  synchronized boolean holding() {
    return !held.isEmpty();
  }

  synchronized void setLink(LinkStatus value) {
    link = value;
  }

  synchronized void setFrames(FrameCounts value) {
    frames = value;
  }

  /** The station's processing threw, or has taken an epoch since. */
  synchronized void setFailed(boolean value) {
    if (value != failed) {
      failed = value;
      onFaultChange(value);
    }
  }

  /** The station's thread has stopped turning, or turns again. */
  synchronized void setStalled(boolean value) {
    if (value != stalled) {
      stalled = value;
      onFaultChange(value);
    }
  }

  private void onFaultChange(boolean began) {
    long now = nanoClock.getAsLong();
    if (began && closedFor == null) {
      send(false);
    } else if (!expired(now)) {
      // What was withdrawn stays withdrawn: only a new epoch makes the station available again.
      current = new Verdict(current.report(), current.arrivedNanos(), now);
    }
  }

  /** Sends the status again if it has changed with time, or is due to be repeated. */
  synchronized void tick() {
    if (closedFor != null || !held.isEmpty()) {
      return;
    }
    long now = nanoClock.getAsLong();
    if (now - repeatNanos >= 0
        || expired(now) != sentExpired
        || !Objects.equals(problem(), sentProblem)) {
      send(false);
    }
  }

  /** Sends the last status of all. An alarm that waits for the disk goes first, in its time. */
  void close(Reason reason) {
    Held[] waiting;
    synchronized (this) {
      if (closedFor != null) {
        return;
      }
      closedFor = reason;
      waiting = held.toArray(Held[]::new);
    }
    for (Held entry : waiting) {
      entry.waited().handle((done, failure) -> entry).join();
    }
    synchronized (this) {
      release();
      send(false);
    }
  }

  /** The status as it stands. */
  synchronized StationStatus status() {
    return statusAt(nanoClock.getAsLong());
  }

  private boolean expired(long now) {
    return now - current.endNanos() >= 0;
  }

  private @Nullable String problem() {
    String problem = storeProblem.get();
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
    return new StationStatus(
        station, report, mode, current.arrivedNanos(), current.endNanos(), problem(), link, frames);
  }

  private void send(boolean newEpoch) {
    long now = nanoClock.getAsLong();
    StationStatus status = statusAt(now);
    StationReport report = current.report();
    boolean nextEpochRepeats = newEpoch && report.facts().intervalSeconds() < 1.01;
    repeatNanos = now + (nextEpochRepeats ? REPEAT_AFTER_EPOCH_NANOS : REPEAT_NANOS);
    sentExpired = expired(now);
    sentProblem = status.stateProblem();
    if (newEpoch) {
      current = new Verdict(report.repeated(), current.arrivedNanos(), current.endNanos());
    }
    observer.onStatus(status);
  }
}
