package dev.sigmawatch.service;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorState;
import dev.sigmawatch.monitor.Reason;
import dev.sigmawatch.monitor.StationFacts;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.publish.LinkStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.store.capture.StationCapture;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One station at work: bytes in, verdicts into its outbox. One thread owns it; only the outbox and
 * {@link #setModel} are for others.
 */
final class Station implements ByteSource.Listener, Intake.Sink {
  private static final Logger LOG = LoggerFactory.getLogger(Station.class);

  /** Silence that closes an epoch whose last message was lost. Shorter than a 1 Hz interval. */
  private static final long QUIET_NANOS = 600_000_000;

  /** The same for a link that other messages never leave silent. */
  private static final long LONGEST_EPOCH_NANOS = 4_000_000_000L;

  /**
   * RTCM3 tags cannot tell an outage of five days from a step two days back. After this long
   * without an epoch a live stream gets a new decoder, which asks the host clock again.
   */
  private static final long REDATE_NANOS = 3_600_000_000_000L;

  private static final long SAVE_NANOS = 60_000_000_000L;

  /** Bytes are passed over for so long after a failure, so that one that recurs costs little. */
  private static final long REST_NANOS = 1_000_000_000;

  /**
   * What a station works with.
   *
   * @param congested whether the outputs want no more statuses for now
   */
  record Parts(
      ByteSource source,
      ScheduledExecutorService thread,
      Function<NoiseModel, StationMonitor> monitors,
      Function<ReceiverListener, StreamDecoder> decoders,
      NoticeLog notices,
      @Nullable StationStore store,
      @Nullable StationCapture capture,
      StatusObserver observer,
      BooleanSupplier congested) {}

  private final StationPlan plan;
  private final boolean live;
  private final Parts parts;
  private final Processor processor;
  private final Freshness freshness;
  private final Intake intake;
  private final StatusLog log;
  private final Outbox outbox;

  private long arrivalNanos;
  private long epochBeganNanos;
  private long savedNanos = System.nanoTime();
  private long datedNanos = System.nanoTime();
  private long restEndsNanos;
  private long links;
  private int epochs;
  private boolean fed;
  private boolean broken;
  private boolean traced;
  private boolean stopped;
  private @Nullable Ecef position;

  Station(StationPlan plan, DaemonPlan daemon, NoiseModel model, Parts parts) {
    this.plan = plan;
    this.live = daemon.live();
    this.parts = parts;
    StationStore store = parts.store();
    MonitorState restored = store == null ? MonitorState.EMPTY : store.restored();
    processor =
        new Processor(
            parts.monitors(), parts.decoders(), model, restored, this::onReport, parts.notices());
    freshness = new Freshness(live, daemon.config().integrity().maxClockOffsetSeconds());
    intake = new Intake(parts.source(), parts.thread(), this, live);
    log = new StatusLog(parts.notices()::always, parts.notices(), System::nanoTime);
    outbox =
        new Outbox(
            plan.id(),
            daemon.mode(),
            processor.report(),
            new LinkStatus(plan.sourceName(), false, "connecting", 0),
            () -> store == null ? null : store.problem(),
            status -> {
              parts.observer().onStatus(status);
              log.onStatus(status);
            },
            System::nanoTime);
  }

  Outbox outbox() {
    return outbox;
  }

  void start() {
    log.onStart(processor.report());
    Ecef known = plan.position() != null ? plan.position() : processor.checkpoint().position();
    if (known != null) {
      parts.source().setPosition(known);
    }
    parts.source().start(this);
  }

  /** Any thread may call. */
  void setModel(NoiseModel model) {
    parts
        .thread()
        .execute(
            () -> {
              processor.setModel(model);
              guarded(processor::applyModel);
            });
  }

  @Override
  public void onLinkUp() {
    outbox.setLink(new LinkStatus(plan.sourceName(), true, "connected", links++));
    parts.notices().accept(Notice.info("link_up", "connected to " + plan.sourceName()));
  }

  @Override
  public void onLinkDown(Notice why) {
    outbox.setLink(new LinkStatus(plan.sourceName(), false, why.text(), Math.max(0, links - 1)));
    parts.notices().accept(why);
    intake.onEndOfStream();
  }

  @Override
  public void onNotice(Notice notice) {
    parts.notices().accept(notice);
  }

  @Override
  public void onBytes(byte[] bytes, int offset, int length) {
    intake.onBytes(bytes, offset, length);
  }

  @Override
  public boolean busy() {
    // A live epoch goes on to queue behind a held alarm, where its ration bounds the queue.
    boolean busy = parts.congested().getAsBoolean() || (!live && outbox.holding());
    if (busy) {
      freshness.onBackPressure();
    }
    return busy;
  }

  @Override
  public int take(byte[] bytes, int offset, int length, long arrivedNanos) {

    // A recording does not age while the daemon keeps it waiting.
    arrivalNanos = live ? arrivedNanos : System.nanoTime();
    fed = true;
    epochs = 0;
    guarded(
        () -> {
          if (live && arrivalNanos - datedNanos > REDATE_NANOS) {
            datedNanos = arrivalNanos;
            processor.renewDecoder();
          }
          boolean begun = processor.decoder().hasPendingEpoch();
          processor.decoder().feed(bytes, offset, length);
          epochBeganNanos = begun && epochs == 0 ? epochBeganNanos : arrivalNanos;
        });
    if (parts.capture() != null && !stopped) {
      // Bytes that broke the decoder are recorded too: they are what a bug report needs.
      parts.capture().write(bytes, offset, length, broken ? 0 : processor.decoder().pendingBytes());
    }
    return epochs;
  }

  @Override
  public void endOfStream() {

    guarded(() -> processor.decoder().endOfStream());
  }

  /** Does what time alone brings about. Called several times a second. */
  void tick() {
    guarded(
        () -> {
          long now = System.nanoTime();
          if (processor.decoder().hasPendingEpoch()
              && intake.idle()
              && (now - arrivalNanos > QUIET_NANOS
                  || now - epochBeganNanos > LONGEST_EPOCH_NANOS)) {
            processor.decoder().flush();
          }
          if (fed) {
            fed = false;
            outbox.setFrames(processor.frames());
          }
          if (now - savedNanos > SAVE_NANOS) {
            processor.refreshCheckpoint();
            save();
          }
        });
  }

  void stop() {
    parts.source().close();
    guarded(processor::refreshCheckpoint);
    save();
    stopped = true;
  }

  private void save() {
    savedNanos = System.nanoTime();
    if (parts.store() != null) {
      parts.store().save(processor.checkpoint());
    }
  }

  private void onReport(StationReport report) {
    epochs++;
    datedNanos = arrivalNanos;
    StationFacts facts = report.facts();
    Instant hostTime = Instant.now().minusNanos(System.nanoTime() - arrivalNanos);
    GpsTime tag = Objects.requireNonNull(report.time());
    if (!freshness.onEpoch(
        tag, arrivalNanos, hostTime, facts.intervalSeconds(), facts.epochLifetimeSeconds())) {
      return;
    }
    if (freshness.late()) {
      log.explainLateness(freshness.explanation());
    }
    Outbox.Verdict verdict =
        new Outbox.Verdict(
            freshness.late() ? report.withdrawn(Reason.LATE_DATA) : report,
            arrivalNanos,
            freshness.endNanos());
    outbox.setFailed(false);
    if (parts.store() != null && changesLatches(report)) {
      outbox.post(verdict, parts.store().append(report.events()));
      save();
    } else {
      outbox.post(verdict);
    }
    parts.source().markValidData();
    if (facts.position() != null && !facts.position().equals(position)) {
      position = facts.position();
      parts.source().setPosition(position);
    }
  }

  private static boolean changesLatches(StationReport report) {
    for (MonitorEvent event : report.events()) {
      if (event.type() != MonitorEvent.Type.WARNING) {
        return true;
      }
    }
    return false;
  }

  /**
   * Runs a step of the decoder or the monitor. An exception costs this station its arcs; an error,
   * such as want of memory, is beyond one station and ends the process.
   */
  private void guarded(Runnable step) {
    if (stopped || (broken && System.nanoTime() - restEndsNanos < 0)) {
      return;
    }
    try {
      if (broken) {
        processor.rebuild();
        broken = false;
      }
      step.run();
    } catch (RuntimeException | StackOverflowError failure) {
      broken = true;
      restEndsNanos = System.nanoTime() + REST_NANOS;
      outbox.setFailed(true);
      report(failure);
    } catch (Error failure) {
      outbox.setFailed(true);
      Supervisor.crash(failure);
    }
  }

  private void report(Throwable failure) {
    String text =
        "processing failed and starts again with its latches kept. This is a bug; please report it"
            + " with this log: "
            + failure;
    if (traced) {
      parts.notices().accept(Notice.warning("failure", text));
    } else {
      traced = true;
      LOG.error("{}: {}", plan.id(), text, failure);
    }
  }
}
