package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.LoadedModel;
import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.control.Offer;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.evidence.SkyHistory;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.report.AlarmFindings;
import dev.sigmawatch.service.StatusPublisher.TimedReport;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.store.Account;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.StationStore;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One running station. Bytes pass through its throttle and pipeline. It checks that each report is
 * on time, journals the alarms and hands the report to the publisher. One thread owns it; other
 * threads may call only {@link #setModel} and {@link #control}.
 */
final class Station implements RestartablePipeline.Listener, SelfCalibration.Host {
  private static final long SAVE_NANOS = 60_000_000_000L;

  /**
   * What a station works with.
   *
   * @param store null when no state is kept
   * @param calibration null unless the station calibrates itself
   */
  record Parts(
      ByteSource source,
      Scheduler thread,
      RestartablePipeline.Parts pipeline,
      @Nullable StationStore store,
      PublishingThread publishing,
      SelfCalibration.@Nullable Parts calibration) {}

  /** What to tell the operator, once the journal has it. */
  record ControlOutcome(List<String> lines, CompletableFuture<Void> written) {}

  private final StationPlan plan;
  private final Config config;

  private final boolean live;
  private final Parts parts;
  private final HostClock clock;
  private final NoticeLog notices;
  private final InputThrottle throttle;
  private final RestartablePipeline pipeline;
  private final Freshness freshness;
  private final StatusLog log;
  private final StatusPublisher publisher;
  private final @Nullable StationControl control;
  private final @Nullable SkyHistory history;
  private final @Nullable SelfCalibration calibration;
  private LoadedModel modelInForce;
  private long savedNanos;
  private boolean epochMayBeOpen;
  private boolean failed;
  private @Nullable Ecef position;

  Station(StationPlan plan, DaemonPlan daemon, LoadedModel model, Parts parts) {
    this.plan = plan;
    config = daemon.config();
    this.parts = parts;
    live = daemon.live();
    clock = parts.pipeline().clock();
    notices = parts.pipeline().notices();
    StationStore store = parts.store();
    MonitorState restored = store == null ? MonitorState.EMPTY : store.restored();
    pipeline = new RestartablePipeline(parts.pipeline(), model.noise(), restored, this);
    control =
        store == null
            ? null
            : new StationControl(
                store, pipeline, this::onAmended, parts.thread(), notices, clock, live);
    history = store == null ? null : new SkyHistory(daemon.stations().size());
    modelInForce = model;
    throttle =
        new InputThrottle(parts.source(), parts.thread(), clock, pipeline, this::mustWait, live);
    freshness = new Freshness(live, daemon.config().integrity().maxClockOffsetSeconds());
    log = new StatusLog(notices::always, notices, clock, daemon.stateDir());
    publisher =
        new StatusPublisher(
            plan, daemon.mode(), pipeline.report(), store, parts.publishing(), log, clock);
    publisher.setModelDataEnd(model.dataEnd());
    // Each station saves at its own offset in the minute, so that they do not all save at once.
    int count = daemon.stations().size();
    savedNanos = clock.nanos() - SAVE_NANOS / count * Math.floorMod(plan.id().hashCode(), count);
    calibration =
        parts.calibration() == null
            ? null
            : new SelfCalibration(parts.calibration(), model.noise(), this);
    showCalibration();
  }

  /** Null unless the station calibrates itself. */
  @Nullable SelfCalibration calibration() {
    return calibration;
  }

  private void showCalibration() {
    if (calibration != null) {
      publisher.setCalibration(calibration.progress());
    }
  }

  StatusPublisher publisher() {
    return publisher;
  }

  void start() {
    log.onStart(pipeline.report());
    journalModel(modelInForce, "at the start");
    if (control != null) {
      control.start();
    }
    Ecef known = plan.position() != null ? plan.position() : pipeline.checkpoint().position();
    if (known != null) {
      parts.source().setPosition(known);
    }
    parts
        .source()
        .start(new LinkListener(plan.sourceName(), throttle, publisher::setLink, notices));
  }

  @Override
  public void setModel(LoadedModel model, String occasion) {
    parts
        .thread()
        .execute(
            () -> {
              // The watch on the station's own file also finds a model that a command has put in
              // force.
              if (!model.equals(modelInForce)) {
                putInForce(model, occasion);
              }
            });
  }

  @Override
  public void adopt(LoadedModel model, String occasion) {
    putInForce(model, occasion);
    save();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // No status waits for this entry.
  public void onCheckFailed(String why) {
    if (parts.store() != null) {
      parts.store().add((sequence, logged) -> new JournalEntry.CheckFailed(sequence, logged, why));
    }
  }

  private void putInForce(LoadedModel model, String occasion) {
    modelInForce = model;
    publisher.setModelDataEnd(model.dataEnd());
    pipeline.setModel(model.noise());
    journalModel(model, occasion);
    if (calibration != null) {
      calibration.onModel(model.noise());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // No status waits for this entry.
  private void journalModel(LoadedModel model, String occasion) {
    StationStore store = parts.store();
    if (store == null) {
      return;
    }
    // The configured model ends an adoption, even if it is a copy of the adopted one.
    boolean endsAdoption =
        store.standing().adoption() != null && model.origin().equals(String.valueOf(plan.model()));
    if (endsAdoption || !Objects.equals(store.standing().modelSha256(), model.sha256())) {
      store.add(
          (sequence, logged) ->
              new JournalEntry.ModelChange(
                  sequence, logged, model.sha256(), model.origin() + ", " + occasion, null, null));
    }
  }

  /**
   * Carries out an operator's request on the station's thread. Any thread may call, if the station
   * has a store. Cancelling the result before its turn drops the request.
   *
   * @param offer the model to adopt; null for any other request
   */
  CompletableFuture<ControlOutcome> control(
      ControlRequest request, Account account, @Nullable Offer offer, Runnable lastCheck) {
    StationControl controlled = Objects.requireNonNull(control);
    return CompletableFuture.supplyAsync(
        () -> {
          lastCheck.run();
          return offer != null
              ? adoptOffer(offer, request.reason(), account)
              : new ControlOutcome(
                  request.applyTo(plan.id(), account, controlled), controlled.written());
        },
        parts.thread());
  }

  private ControlOutcome adoptOffer(Offer offer, String reason, Account account) {
    if (calibration == null || calibration.progress().offer() == null) {
      throw Offer.nothingOffered(plan.id());
    }
    StationStore store = Objects.requireNonNull(parts.store());
    CompletableFuture<Void> written = store.add(offer.entry(store.standing(), reason, account));
    adopt(offer.model(), reason);
    showCalibration();
    notices.always(Notice.info("control", "adopt by " + account.describe() + ": " + reason));
    return new ControlOutcome(List.of(offer.confirmation(plan.id())), written);
  }

  private void onAmended(CompletableFuture<Void> written) {
    publisher.amend(pipeline.report().repeated(), written);
    save();
  }

  private boolean mustWait() {
    // Live input is not paused while an alarm waits for the journal. Its reports queue, and the
    // rate limit bounds that queue.
    boolean reviewing = calibration != null && calibration.isReviewing();
    boolean wait = parts.publishing().congested() || (!live && (publisher.holding() || reviewing));
    if (wait) {
      freshness.onBackPressure();
    }
    return wait;
  }

  /**
   * Closes an overdue epoch, updates the counters and saves the state once a minute. Called every
   * 100 ms.
   */
  void tick() {
    boolean fed = throttle.takeFed();
    epochMayBeOpen |= fed;
    if (epochMayBeOpen && throttle.idle()) {
      pipeline.closeOverdueEpoch();
      epochMayBeOpen = pipeline.hasOpenEpoch();
    }
    showCalibration();
    if (fed) {
      publisher.setFrames(pipeline.frames());
    }
    if (clock.nanos() - savedNanos > SAVE_NANOS) {
      pipeline.refreshCheckpoint();
      save();
    }
  }

  void stop() {
    parts.source().close();
    if (control != null) {
      control.stop();
    }
    pipeline.stop();
    if (calibration != null) {
      calibration.stop();
    }
    save();
  }

  private void save() {
    savedNanos = clock.nanos();
    if (parts.store() != null) {
      parts.store().save(pipeline.checkpoint());
    }
  }

  @Override
  public boolean isLate(GpsTime tag, long arrivedNanos) {
    return freshness.foreseesLate(tag, arrivedNanos, hostTimeAt(arrivedNanos));
  }

  private Instant hostTimeAt(long nanos) {
    return clock.now().minusNanos(clock.nanos() - nanos);
  }

  @Override
  public void onReport(StationReport report, long arrivedNanos) {
    TimedReport timed = withTiming(report, arrivedNanos);
    if (failed) {
      failed = false;
      publisher.setFailed(false);
    }
    if (parts.store() != null && changesLatches(report)) {
      publisher.post(timed, parts.store().append(report.events()));
      save();
    } else {
      publisher.post(timed);
    }
    keepEvidence(report);
    if (control != null && !freshness.late()) {
      control.onFreshEpoch(Objects.requireNonNull(report.time()));
    }
    if (calibration != null && !freshness.late()) {
      calibration.onReport(report);
      showCalibration();
    }
    parts.source().markValidData();
    Ecef found = report.facts().position();
    if (found != null && !found.equals(position)) {
      position = found;
      parts.source().setPosition(found);
    }
  }

  private void keepEvidence(StationReport report) {
    if (history == null || parts.store() == null) {
      return;
    }
    history.add(pipeline.inputs());
    for (MonitorEvent event : report.events()) {
      if (event.type() == MonitorEvent.Type.ALARM) {
        String model = modelInForce.origin();
        parts
            .store()
            .keep(
                history.evidence(
                    event,
                    pipeline.inputs(),
                    () ->
                        AlarmFindings.originAt(
                            report, model, config.monitor(), config.integrity())));
      }
    }
  }

  @Override
  public void onFailure() {
    failed = true;
    publisher.setFailed(true);
  }

  private TimedReport withTiming(StationReport report, long arrivedNanos) {
    StationFacts facts = report.facts();

    freshness.onEpoch(
        Objects.requireNonNull(report.time()),
        arrivedNanos,
        hostTimeAt(arrivedNanos),
        facts.intervalSeconds(),
        facts.epochLifetimeSeconds());
    boolean late = freshness.late();
    return new TimedReport(
        late ? report.withdrawn(Reason.LATE_DATA) : report,
        arrivedNanos,
        freshness.endNanos(),
        freshness.hostDelaySeconds(),
        late ? freshness.explanation() : null);
  }

  private static boolean changesLatches(StationReport report) {
    for (MonitorEvent event : report.events()) {
      if (event.type() != MonitorEvent.Type.WARNING) {
        return true;
      }
    }
    return false;
  }
}
