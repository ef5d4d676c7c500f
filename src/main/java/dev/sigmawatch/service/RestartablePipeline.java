package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.StreamCounts;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.DetectorInputs;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.publish.StationStatus.FrameCounts;
import dev.sigmawatch.store.capture.StationCapture;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A station's decoder and monitor: bytes in, reports out. After an exception neither can be
 * trusted, so both are made anew from the state after the last epoch that ended well. One thread
 * owns it.
 */
final class RestartablePipeline implements InputThrottle.Sink {
  private static final Logger LOG = LoggerFactory.getLogger(RestartablePipeline.class);

  /**
   * An epoch whose last message was lost is closed after this silence. Shorter than a 1 Hz
   * interval.
   */
  private static final long QUIET_NANOS = 600_000_000;

  /** An epoch is also closed after this time, in case other messages keep the link busy. */
  private static final long LONGEST_EPOCH_NANOS = 4_000_000_000L;

  /**
   * RTCM3 tags cannot tell an outage of five days from a step two days back. After this long
   * without an epoch a live stream gets a new decoder, which asks the host clock again.
   */
  private static final long REDATE_NANOS = 3_600_000_000_000L;

  /**
   * Input is discarded for this long after a failure, so that a recurring failure uses little CPU.
   */
  private static final long FAILURE_PAUSE_NANOS = 1_000_000_000;

  /** Takes the pipeline's reports and failures. */
  interface Listener {
    /** Asked before an epoch is tested. A late one can raise an alarm, but not clear one. */
    boolean isLate(GpsTime tag, long arrivedNanos);

    /** Once for each new time tag: the monitor passes over a repeated one. */
    void onReport(StationReport report, long arrivedNanos);

    /** Processing failed, so the last report is no longer valid. */
    void onFailure();
  }

  /**
   * What a pipeline is made from.
   *
   * @param monitors makes a monitor from a model, and a test for late epochs
   * @param capture null when nothing is recorded
   */
  record Parts(
      BiFunction<NoiseModel, Predicate<GpsTime>, StationMonitor> monitors,
      Function<ReceiverListener, StreamDecoder> decoders,
      @Nullable StationCapture capture,
      NoticeLog notices,
      HostClock clock,
      boolean live) {}

  private final Parts parts;
  private final HostClock clock;
  private final Listener listener;
  private final Set<Satellite> excluded = new HashSet<>();
  private NoiseModel model;
  private StationMonitor monitor;
  private StreamDecoder decoder;
  private MonitorState checkpoint;
  private FrameCounts earlierFrames = FrameCounts.NONE;
  private long arrivalNanos;
  private long epochBeganNanos;
  private long datedNanos;
  private long pauseEndsNanos;
  private int epochsInSlice;
  private boolean broken;
  private boolean stackTraceLogged;
  private boolean stopped;

  RestartablePipeline(Parts parts, NoiseModel model, MonitorState restored, Listener listener) {
    this.parts = parts;
    this.model = model;
    this.listener = listener;
    clock = parts.clock();
    checkpoint = restored;
    datedNanos = clock.nanos();
    build();
  }

  private void build() {
    monitor = parts.monitors().apply(model, tag -> listener.isLate(tag, arrivalNanos));
    monitor.restore(checkpoint);

    excluded.forEach(satellite -> monitor.setExcluded(satellite, true));
    decoder = newDecoder();
  }

  private StreamDecoder newDecoder() {
    ReceiverListener feed = new StationFeed(monitor, this::onReport, parts.notices());
    StationCapture capture = parts.capture();
    if (capture == null) {
      return parts.decoders().apply(feed);
    }
    return parts
        .decoders()
        .apply(
            message -> {
              feed.accept(message);
              capture.accept(message);
            });
  }

  @Override
  public int take(byte[] bytes, int offset, int length, long arrivedNanos) {
    // A recording does not age while the daemon keeps it waiting.
    arrivalNanos = parts.live() ? arrivedNanos : clock.nanos();
    epochsInSlice = 0;
    guarded(() -> decode(bytes, offset, length));
    if (parts.capture() != null && !stopped) {
      // Bytes that broke the decoder are recorded too: they are what a bug report needs.
      parts.capture().write(bytes, offset, length, broken ? 0 : decoder.pendingBytes());
    }
    return epochsInSlice;
  }

  private void decode(byte[] bytes, int offset, int length) {
    if (parts.live() && arrivalNanos - datedNanos > REDATE_NANOS) {
      datedNanos = arrivalNanos;
      earlierFrames = frames();
      decoder = newDecoder();
    }
    boolean begun = decoder.hasPendingEpoch();
    decoder.feed(bytes, offset, length);
    epochBeganNanos = begun && epochsInSlice == 0 ? epochBeganNanos : arrivalNanos;
  }

  @Override
  public void endOfStream() {
    guarded(() -> decoder.endOfStream());
  }

  /** Whether the decoder waits for an epoch's last message. */
  boolean hasOpenEpoch() {
    return !broken && decoder.hasPendingEpoch();
  }

  /** Closes an epoch whose last message is overdue. Call it only while no bytes wait. */
  void closeOverdueEpoch() {
    long now = clock.nanos();
    if (hasOpenEpoch()
        && (now - arrivalNanos > QUIET_NANOS || now - epochBeganNanos > LONGEST_EPOCH_NANOS)) {
      guarded(() -> decoder.flush());
    }
  }

  private void onReport(StationReport report) {
    epochsInSlice++;
    datedNanos = arrivalNanos;
    if (!report.events().isEmpty()) {
      checkpoint = monitor.state();
    } else if (!report.samples().isEmpty()) {
      checkpoint = monitor.stateWith(checkpoint.arcs());
    }
    listener.onReport(report, arrivalNanos);
  }

  StationReport report() {
    return monitor.report();
  }

  DetectorInputs inputs() {
    return monitor.inputs();
  }

  /**
   * Holds every latch and sum as of the last report. Its orbits, position and arcs may be older.
   */
  MonitorState checkpoint() {
    return checkpoint;
  }

  void refreshCheckpoint() {
    guarded(() -> checkpoint = monitor.state());
  }

  void setModel(NoiseModel replacement) {
    model = replacement;
    guarded(() -> monitor.setModel(replacement));
  }

  /** Returns false if the monitor cannot take it now, and then nothing has changed. */
  boolean reset(@Nullable Satellite satellite) {
    guarded(
        () -> {
          monitor.reset(satellite);
          checkpoint = monitor.state();
          excluded.remove(satellite);
        });
    return !broken && !stopped;
  }

  void setExcluded(Satellite satellite, boolean out) {
    if (out) {
      excluded.add(satellite);
    } else {
      excluded.remove(satellite);
    }
    guarded(() -> monitor.setExcluded(satellite, out));
  }

  /** Takes a last checkpoint, and ignores all later input. */
  void stop() {
    refreshCheckpoint();
    stopped = true;
  }

  FrameCounts frames() {
    StreamCounts counts = decoder.counts();
    return new FrameCounts(
        earlierFrames.good() + counts.goodFrames(),
        earlierFrames.badChecksum() + counts.checksumFailures(),
        earlierFrames.malformed() + counts.malformed(),
        earlierFrames.unsupported() + counts.unsupported(),
        earlierFrames.skippedBytes() + counts.skippedBytes());
  }

  /**
   * Runs a step of the decoder or the monitor. After an exception both are rebuilt, and the
   * station's arcs restart. An Error, such as OutOfMemoryError, affects every station and ends the
   * process.
   */
  private void guarded(Runnable step) {
    if (stopped || (broken && clock.nanos() - pauseEndsNanos < 0)) {
      return;
    }
    try {
      if (broken) {
        FrameCounts soFar = frames();
        build();
        earlierFrames = soFar;
        broken = false;
      }
      step.run();
    } catch (RuntimeException | StackOverflowError failure) {
      broken = true;
      pauseEndsNanos = clock.nanos() + FAILURE_PAUSE_NANOS;
      listener.onFailure();
      log(failure);
    } catch (Error failure) {
      listener.onFailure();
      // If rethrown, it would reach Netty's event loop, which swallows it.
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
    }
  }

  private void log(Throwable failure) {
    String text =
        "processing failed and starts again with its latches kept. This is a bug; please report it"
            + " with this log: "
            + failure;
    parts.notices().accept(Notice.warning("failure", text));
    if (!stackTraceLogged) {
      stackTraceLogged = true;
      LOG.error("the failure came from here", failure);
    }
  }
}
