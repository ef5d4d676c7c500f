package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.replay.CleanRun.CleanEpoch;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/** One monitor on faulted data, each of whose reports is compared with the true error. */
final class FaultedRun implements CleanRun.Follower {
  private final Injector injector;
  private final StationFeed feed;
  private final StationMonitor monitor;
  private final TrueErrors errors;
  private final ObjDoubleConsumer<ReplayedEpoch> results;

  /** Each result comes with its seconds from the recording's first epoch. */
  FaultedRun(
      Injector injector,
      StationMonitor monitor,
      ObjDoubleConsumer<ReplayedEpoch> results,
      Consumer<Notice> notices) {
    this.injector = injector;
    this.feed = new StationFeed(monitor, unused -> {}, notices);
    this.monitor = monitor;
    this.errors = new TrueErrors(monitor);
    this.results = results;
  }

  @Override
  public void onEpoch(CleanEpoch clean) {
    onEpoch(clean, clean.report);
  }

  /** {@code control} is the report of a monitor that has had the same epochs without the faults. */
  void onEpoch(CleanEpoch clean, StationReport control) {
    monitor.process(injector.faulted(clean));
    ReplayedEpoch judged =
        errors.judge(
            satellite -> clean.noiseMeters(satellite) + injector.injectedMeters(satellite),
            control);
    if (judged != null) {
      results.accept(judged, clean.seconds);
    }
  }

  @Override
  public void onMessage(ReceiverMessage message) {
    feed.accept(message);
  }
}
