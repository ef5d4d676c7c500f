package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorState;
import dev.sigmawatch.monitor.Reason;
import dev.sigmawatch.monitor.StationFacts;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.store.StationStore;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One station at work. Bytes pass its throttle and its pipeline; it judges whether each report came
 * in time, journals the alarms and hands the verdict to the publisher. One thread owns it; only
 * {@link #setModel} is for others.
 */
final class Station implements RestartablePipeline.Listener {
  private static final long SAVE_NANOS = 60_000_000_000L;

  /**
   * What a station works with.
   *
   * @param store null when no state is kept
   */
  record Parts(
      ByteSource source,
      Scheduler thread,
      RestartablePipeline.Parts pipeline,
      @Nullable StationStore store,
      PublishingThread publishing) {}

  private final StationPlan plan;
  private final boolean live;
  private final Parts parts;
  private final HostClock clock;
  private final NoticeLog notices;
  private final InputThrottle throttle;
  private final RestartablePipeline pipeline;
  private final Freshness freshness;
  private final StatusLog log;
  private final StatusPublisher publisher;
  private long savedNanos;
  private boolean failed;
  private @Nullable Ecef position;

  Station(StationPlan plan, DaemonPlan daemon, NoiseModel model, Parts parts) {
    this.plan = plan;
    this.parts = parts;
    live = daemon.live();
    clock = parts.pipeline().clock();
    notices = parts.pipeline().notices();
    StationStore store = parts.store();
    MonitorState restored = store == null ? MonitorState.EMPTY : store.restored();
    pipeline = new RestartablePipeline(parts.pipeline(), model, restored, this);
    throttle =
        new InputThrottle(parts.source(), parts.thread(), clock, pipeline, this::mustWait, live);
    freshness = new Freshness(live, daemon.config().integrity().maxClockOffsetSeconds());
    log = new StatusLog(notices::always, notices, clock);
    publisher =
        new StatusPublisher(
            plan, daemon.mode(), pipeline.report(), store, parts.publishing(), log, clock);
    savedNanos = clock.nanos();
  }

  StatusPublisher publisher() {
    return publisher;
  }

  void start() {
    log.onStart(pipeline.report());
    Ecef known = plan.position() != null ? plan.position() : pipeline.checkpoint().position();
    if (known != null) {
      parts.source().setPosition(known);
    }
    parts
        .source()
        .start(new LinkListener(plan.sourceName(), throttle, publisher::setLink, notices));
  }

  /** Any thread may call. */
  void setModel(NoiseModel model) {
    parts.thread().execute(() -> pipeline.setModel(model));
  }

  private boolean mustWait() {
    // A live epoch goes on to queue behind a held alarm, where its ration bounds the queue.
    boolean wait = parts.publishing().congested() || (!live && publisher.holding());
    if (wait) {
      freshness.onBackPressure();
    }
    return wait;
  }

  /** Does what time alone brings about. Called several times a second. */
  void tick() {
    if (throttle.idle()) {
      pipeline.closeOverdueEpoch();
    }
    if (throttle.takeFed()) {
      publisher.setFrames(pipeline.frames());
    }
    if (clock.nanos() - savedNanos > SAVE_NANOS) {
      pipeline.refreshCheckpoint();
      save();
    }
  }

  void stop() {
    parts.source().close();
    pipeline.stop();
    save();
  }

  private void save() {
    savedNanos = clock.nanos();
    if (parts.store() != null) {
      parts.store().save(pipeline.checkpoint());
    }
  }

  @Override
  public void onReport(StationReport report, long arrivedNanos) {
    StatusPublisher.Verdict verdict = judge(report, arrivedNanos);
    if (failed) {
      failed = false;
      publisher.setFailed(false);
    }
    if (parts.store() != null && changesLatches(report)) {
      publisher.post(verdict, parts.store().append(report.events()));
      save();
    } else {
      publisher.post(verdict);
    }
    parts.source().markValidData();
    Ecef found = report.facts().position();
    if (found != null && !found.equals(position)) {
      position = found;
      parts.source().setPosition(found);
    }
  }

  @Override
  public void onFailure() {
    failed = true;
    publisher.setFailed(true);
  }

  private StatusPublisher.Verdict judge(StationReport report, long arrivedNanos) {
    StationFacts facts = report.facts();
    Instant hostTime = clock.now().minusNanos(clock.nanos() - arrivedNanos);
    freshness.onEpoch(
        Objects.requireNonNull(report.time()),
        arrivedNanos,
        hostTime,
        facts.intervalSeconds(),
        facts.epochLifetimeSeconds());
    if (freshness.late()) {
      log.explainLateness(freshness.explanation());
    }
    return new StatusPublisher.Verdict(
        freshness.late() ? report.withdrawn(Reason.LATE_DATA) : report,
        arrivedNanos,
        freshness.endNanos());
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
