package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.control.ControlRequest.ControlledStation;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.store.Holds;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.StationStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries out an operator's resets and exclusions at a running station, and ends an exclusion whose
 * time is up. The station's thread owns it.
 *
 * <p>A timed exclusion must never end early. Its stored end is provisional until a live receiver's
 * time has confirmed the host clock, and a restart then counts its whole duration again.
 */
final class StationControl implements ControlledStation {
  /** The time that a host takes after booting to set its clock. */
  private static final Duration CLOCK_SETTLING = Duration.ofMinutes(10);

  /**
   * The host clock is confirmed when it is no more than this ahead of the receiver, and not behind.
   */
  private static final Duration LONGEST_LINK_DELAY = Duration.ofSeconds(10);

  /** The end of an exclusion, on the monotonic clock. */
  private record Ending(JournalEntry.Exclusion exclusion, long nanos, Scheduler.Timer timer) {}

  private final StationStore store;
  private final RestartablePipeline pipeline;
  private final Consumer<CompletableFuture<Void>> publish;
  private final Scheduler thread;
  private final NoticeLog notices;
  private final HostClock clock;
  private final boolean live;
  private final long startedNanos;

  /** These run on the monotonic clock, so that a step of the host clock ends no exclusion. */
  private final Map<Satellite, Ending> endings = new HashMap<>();

  /**
   * The exclusions of an earlier run whose end is confirmed. The host clock may have been wrong at
   * this start, so it cannot end one alone.
   */
  private final List<JournalEntry.Exclusion> restored = new ArrayList<>();

  /** The last dated time tag that a live receiver sent on time, and when it was processed. */
  private @Nullable GpsTime lastTag;

  private long lastTagNanos;
  private CompletableFuture<Void> written = CompletableFuture.completedFuture(null);

  /**
   * Puts the stored exclusions into force.
   *
   * @param publish sends the pipeline's report again, once the entry is written
   */
  StationControl(
      StationStore store,
      RestartablePipeline pipeline,
      Consumer<CompletableFuture<Void>> publish,
      Scheduler thread,
      NoticeLog notices,
      HostClock clock,
      boolean live) {
    this.live = live;
    startedNanos = clock.nanos();
    this.store = store;
    this.pipeline = pipeline;
    this.publish = publish;
    this.thread = thread;
    this.notices = notices;
    this.clock = clock;
    applyStoredExclusions();
  }

  private void applyStoredExclusions() {
    for (JournalEntry.Exclusion exclusion : store.standing().exclusions()) {
      pipeline.setExcluded(exclusion.satellite(), true);
    }
  }

  void start() {
    for (JournalEntry.Exclusion exclusion : store.standing().exclusions()) {
      notices.always(
          Notice.warning(
              "restored",
              "still excluded from before: "
                  + exclusion.satellite()
                  + " ("
                  + exclusion.reason()
                  + ")"));
      if (exclusion.provisional()) {
        scheduleEnd(exclusion);
      } else if (exclusion.until() != null) {
        restored.add(exclusion);
      }
    }
  }

  /** Completes when the last action is on the disk, or that has failed. */
  CompletableFuture<Void> written() {
    return written;
  }

  @Override
  public Holds holds() {
    return Holds.of(pipeline.checkpoint(), store.standing(), Instant.MIN);
  }

  @Override
  public void apply(StationStore.EntryMaker maker) {
    carryOut(
        isClockConfirmed() ? (sequence, logged) -> confirmed(maker.make(sequence, logged)) : maker);
  }

  private static JournalEntry confirmed(JournalEntry entry) {
    return entry instanceof JournalEntry.Exclusion given
        ? new JournalEntry.Exclusion(
            given.sequence(),
            given.logged(),
            given.satellite(),
            given.until(),
            false,
            given.reason(),
            given.account())
        : entry;
  }

  private boolean isClockConfirmed() {
    if (lastTag == null) {
      return false;
    }
    Instant receiverTime = lastTag.toUtc().plusNanos(clock.nanos() - lastTagNanos);
    Duration ahead = Duration.between(receiverTime, clock.now());
    return !ahead.isNegative() && ahead.compareTo(LONGEST_LINK_DELAY) <= 0;
  }

  private void carryOut(StationStore.EntryMaker maker) {
    // The action is applied before it is journalled, so that one that fails leaves no entry.
    JournalEntry.Action action = (JournalEntry.Action) maker.make(0, clock.now());
    Satellite satellite = action.satellite();
    boolean keepsExclusion = action instanceof JournalEntry.Reset reset && reset.keepsExclusion();
    if (action instanceof JournalEntry.Reset) {
      if (!pipeline.reset(satellite)) {
        throw new BadInputException(
            "the station is stopping, or starting again after a failure; try again");
      }
    } else {
      pipeline.setExcluded(
          Objects.requireNonNull(satellite), action instanceof JournalEntry.Exclusion);
    }
    if (keepsExclusion) {
      applyStoredExclusions();
    } else {
      forgetEnd(satellite);
    }
    if (action instanceof JournalEntry.Exclusion exclusion) {
      scheduleEnd(exclusion);
    }
    written = store.add(maker);
    publish.accept(written);
    notices.always(
        Notice.info(
            "control",
            action.type()
                + " "
                + Objects.toString(satellite, "station")
                + (action.account() == null ? ": " : " ")
                + action.describe()));
  }

  private void forgetEnd(@Nullable Satellite satellite) {
    restored.removeIf(exclusion -> exclusion.satellite().equals(satellite));
    Ending ending = endings.remove(satellite);
    if (ending != null) {
      ending.timer().cancel();
    }
  }

  private void scheduleEnd(JournalEntry.Exclusion exclusion) {
    Instant until = exclusion.until();
    if (until != null) {
      long nanos = TimeUnit.NANOSECONDS.convert(Duration.between(exclusion.logged(), until));
      endings.put(
          exclusion.satellite(),
          new Ending(exclusion, clock.nanos() + nanos, thread.after(nanos, () -> end(exclusion))));
    }
  }

  /**
   * Takes the time tag of each epoch that came on time. Ends the restored exclusions whose time is
   * up, and confirms provisional ends.
   */
  void onFreshEpoch(GpsTime tag) {
    if (live && tag.isDated()) {
      lastTag = tag;
      lastTagNanos = clock.nanos();
    }
    if (!restored.isEmpty()) {
      restored.stream().filter(exclusion -> isOver(exclusion, tag)).toList().forEach(this::end);
    }
    if (!endings.isEmpty() && isClockConfirmed()) {
      endings.values().stream()
          .filter(ending -> ending.exclusion().provisional())
          .toList()
          .forEach(this::confirm);
    }
  }

  /** Journals the exclusion again for the time that is left, rounded up to a millisecond. */
  private void confirm(Ending ending) {
    JournalEntry.Exclusion given = ending.exclusion();
    long leftMillis = TimeUnit.NANOSECONDS.toMillis(ending.nanos() - clock.nanos()) + 1;
    carryOut(
        (sequence, logged) ->
            new JournalEntry.Exclusion(
                sequence,
                logged,
                given.satellite(),
                logged.plusMillis(leftMillis),
                false,
                given.reason(),
                given.account()));
  }

  /**
   * The host clock and a live receiver's time must both be past the end. A recording's time says
   * nothing of today, so there the host gets 10 minutes to set its clock. Running for the whole
   * duration ends it in any case.
   */
  private boolean isOver(JournalEntry.Exclusion exclusion, GpsTime tag) {
    Instant until = Objects.requireNonNull(exclusion.until());
    Duration running = Duration.ofNanos(clock.nanos() - startedNanos);
    boolean confirmed =
        live
            ? tag.isDated() && !tag.toUtc().isBefore(until)
            : running.compareTo(CLOCK_SETTLING) >= 0;
    return (confirmed && !clock.now().isBefore(until))
        || running.compareTo(Duration.between(exclusion.logged(), until)) >= 0;
  }

  private void end(JournalEntry.Exclusion exclusion) {
    carryOut(
        (sequence, logged) ->
            new JournalEntry.ExclusionEnd(
                sequence, logged, exclusion.satellite(), "the time of its exclusion is up"));
  }

  void stop() {
    endings.values().forEach(ending -> ending.timer().cancel());
  }
}
