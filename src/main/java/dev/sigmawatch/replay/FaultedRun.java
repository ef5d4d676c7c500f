package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.pipeline.StationFeed;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One monitor on faulted data, each of whose reports is set beside the truth. */
final class FaultedRun implements CleanRun.Follower {
  private final Injector injector;
  private final StationFeed feed;
  private final SmoothedTruth smoothed = new SmoothedTruth();
  private final ObjDoubleConsumer<ReplayedEpoch> results;

  /** Set by the feed, unless the epoch repeats a time tag. */
  private @Nullable StationReport fresh;

  /** Each result comes with its seconds from the recording's first epoch. */
  FaultedRun(
      Injector injector,
      StationMonitor monitor,
      ObjDoubleConsumer<ReplayedEpoch> results,
      Consumer<Notice> notices) {
    this.injector = injector;
    this.feed = new StationFeed(monitor, report -> fresh = report, notices);
    this.results = results;
  }

  @Override
  public void onEpoch(CleanEpoch clean) {
    onEpoch(clean, clean.report);
  }

  /** {@code control} is the report of a monitor that has had the same epochs without the faults. */
  void onEpoch(CleanEpoch clean, StationReport control) {
    feed.accept(new EpochMessage(injector.faulted(clean)));
    StationReport report = fresh;
    fresh = null;
    if (report != null) {
      ToDoubleFunction<SatelliteReport> truth =
          one -> clean.noiseMeters(one.satellite()) + injector.injectedMeters(one.satellite());
      results.accept(
          new ReplayedEpoch(
              report,
              control,
              ReplayedEpoch.stationError(report, (one, code) -> truth.applyAsDouble(one)),
              smoothed.errors(report, truth)),
          clean.seconds);
    }
  }

  @Override
  public void onMessage(ReceiverMessage message) {
    feed.accept(message);
  }
}
