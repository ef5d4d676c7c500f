package dev.sigmawatch.service;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.StreamCounts;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.monitor.MonitorState;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.publish.FrameCounts;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A station's decoder and monitor. After an exception neither can be trusted, so both can be made
 * anew from the state after the last epoch that ended well.
 */
final class Processor {
  private final Function<NoiseModel, StationMonitor> monitors;
  private final Function<ReceiverListener, StreamDecoder> decoders;
  private final Consumer<StationReport> reports;
  private final Consumer<Notice> notices;

  private NoiseModel model;
  private StationMonitor monitor;
  private StreamDecoder decoder;
  private MonitorState checkpoint;
  private FrameCounts earlierFrames = FrameCounts.NONE;

  Processor(
      Function<NoiseModel, StationMonitor> monitors,
      Function<ReceiverListener, StreamDecoder> decoders,
      NoiseModel model,
      MonitorState restored,
      Consumer<StationReport> reports,
      Consumer<Notice> notices) {
    this.monitors = monitors;
    this.decoders = decoders;
    this.model = model;
    this.checkpoint = restored;
    this.reports = reports;
    this.notices = notices;
    build();
  }

  private void build() {
    monitor = monitors.apply(model);
    monitor.restore(checkpoint);
    decoder = newDecoder();
  }

  private StreamDecoder newDecoder() {
    return decoders.apply(new StationFeed(monitor, this::onReport, notices));
  }

  /** Starts the decoding afresh, and with it the dating of the stream. */
  void renewDecoder() {
    earlierFrames = frames();
    decoder = newDecoder();
  }

  void rebuild() {
    FrameCounts soFar = frames();
    build();
    earlierFrames = soFar;
  }

  private void onReport(StationReport report) {
    if (!report.samples().isEmpty() || !report.events().isEmpty()) {
      refreshCheckpoint();
    }
    reports.accept(report);
  }

  StreamDecoder decoder() {
    return decoder;
  }

  StationReport report() {
    return monitor.report();
  }

  /** Holds every latch and sum as of the last report. Its orbits and position may be older. */
  MonitorState checkpoint() {
    return checkpoint;
  }

  void refreshCheckpoint() {
    checkpoint = monitor.state();
  }

  /** Notes the model for {@link #applyModel}, or else for the next rebuild. */
  void setModel(NoiseModel replacement) {
    model = replacement;
  }

  void applyModel() {
    monitor.setModel(model);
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
}
