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

/**
 * Carries out an operator's resets and exclusions at a running station, and ends an exclusion whose
 * time is up. The station's thread owns it.
 */
final class StationControl implements ControlledStation {
  /** The time that a host takes after booting to set its clock. */
  private static final Duration CLOCK_SETTLING = Duration.ofMinutes(10);

  private final StationStore store;
  private final RestartablePipeline pipeline;
  private final Consumer<CompletableFuture<Void>> publish;
  private final Scheduler thread;
  private final NoticeLog notices;
  private final HostClock clock;
  private final boolean live;
  private final long startedNanos;

  /** These run on the monotonic clock, so that a step of the host clock ends no exclusion. */
  private final Map<Satellite, Scheduler.Timer> endings = new HashMap<>();

  /**
   * The timed exclusions of an earlier run. The host clock may have been wrong at the start, so it
   * alone ends none.
   */
  private final List<JournalEntry.Exclusion> restored = new ArrayList<>();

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
    store
        .standing()
        .exclusions()
        .forEach(exclusion -> pipeline.setExcluded(exclusion.satellite(), true));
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
      if (exclusion.until() != null) {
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
    // Made once ahead of its place in the journal, so that nothing is journalled that then fails.
    JournalEntry.Action action = (JournalEntry.Action) maker.make(0, clock.now());
    Satellite satellite = action.satellite();
    if (action instanceof JournalEntry.Reset) {
      if (!pipeline.reset(satellite)) {
        throw new BadInputException(
            "the station is stopping, or starting again after a failure; try again");
      }
    } else {
      pipeline.setExcluded(
          Objects.requireNonNull(satellite), action instanceof JournalEntry.Exclusion);
    }
    restored.removeIf(exclusion -> exclusion.satellite().equals(satellite));
    Scheduler.Timer ending = endings.remove(satellite);
    if (ending != null) {
      ending.cancel();
    }
    if (action instanceof JournalEntry.Exclusion exclusion) {
      scheduleEnd(exclusion);
    }
    written = store.add(maker);
    publish.accept(written);
    notices.always(
        Notice.info(
            "control",
            action.type() + " " + Objects.toString(satellite, "station") + ": " + action.reason()));
  }

  private void scheduleEnd(JournalEntry.Exclusion exclusion) {
    Instant until = exclusion.until();
    if (until != null) {
      long nanos = TimeUnit.NANOSECONDS.convert(Duration.between(exclusion.logged(), until));
      endings.put(exclusion.satellite(), thread.after(nanos, () -> end(exclusion)));
    }
  }

  /**
   * Ends the restored exclusions whose time is up. Takes the time tag of each epoch that came in
   * time.
   */
  void onFreshEpoch(GpsTime tag) {
    if (!restored.isEmpty()) {
      restored.stream().filter(exclusion -> isOver(exclusion, tag)).toList().forEach(this::end);
    }
  }

  /**
   * A live receiver must agree with the host clock. A recording cannot, so there the clock first
   * gets time to be set.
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
    apply(
        (sequence, logged) ->
            new JournalEntry.ExclusionEnd(
                sequence, logged, exclusion.satellite(), "the time of its exclusion is up"));
  }

  void stop() {
    endings.values().forEach(Scheduler.Timer::cancel);
  }
}
