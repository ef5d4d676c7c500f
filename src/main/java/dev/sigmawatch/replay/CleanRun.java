package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.pipeline.StationFeed;
import java.util.function.Consumer;

/**
 * Monitors the data as recorded, compares each report with the true error, and hands the data on to
 * the runs that put faults into it.
 */
final class CleanRun implements ReceiverListener {
  /** Takes the recording in its order. */
  interface Follower {
    /** For a replay without faults. */
    Follower NONE =
        new Follower() {
          @Override
          public void onEpoch(CleanEpoch clean) {}

          @Override
          public void onMessage(ReceiverMessage message) {}
        };

    void onEpoch(CleanEpoch clean);

    /** Anything but an epoch. */
    void onMessage(ReceiverMessage message);
  }

  /** A recorded epoch with its real noise. Any thread may read it. */
  static final class CleanEpoch {
    final Epoch epoch;

    /** What a user holds at this epoch. At mixed rates it can be the report on an earlier one. */
    final StationReport report;

    /** Since the recording's first epoch. */
    final double seconds;

    private final double[] noiseMeters = new double[Satellite.COUNT];

    private CleanEpoch(Epoch epoch, double seconds, StationReport report) {
      this.epoch = epoch;
      this.seconds = seconds;
      this.report = report;
    }

    /** The noise about the mean of the whole arc; zero where none was measured. */
    double noiseMeters(Satellite satellite) {
      return noiseMeters[satellite.index()];
    }
  }

  private final StationMonitor monitor;
  private final StationFeed feed;
  private final Baseline baseline;
  private final TrueErrors errors;
  private final Consumer<ReplayedEpoch> epochs;
  private final Follower follower;
  private final ElapsedTime elapsed = new ElapsedTime();

  CleanRun(
      Replay replay,
      Baseline baseline,
      Consumer<ReplayedEpoch> epochs,
      Consumer<Notice> notices,
      Follower follower) {
    monitor = replay.monitor(notices);
    feed = new StationFeed(monitor, unused -> {}, notices);
    errors = new TrueErrors(monitor);
    this.baseline = baseline;
    this.epochs = epochs;
    this.follower = follower;
  }

  @Override
  public void accept(ReceiverMessage message) {
    if (message instanceof EpochMessage found) {
      process(found.epoch());
    } else {
      feed.accept(message);
      follower.onMessage(message);
    }
  }

  private void process(Epoch epoch) {
    CleanEpoch clean = new CleanEpoch(epoch, elapsed.advance(epoch.time()), monitor.process(epoch));
    for (SatelliteReport one : monitor.tested().satellites()) {
      clean.noiseMeters[one.satellite().index()] = baseline.noiseMeters(one);
    }
    ReplayedEpoch judged = errors.judge(clean::noiseMeters, null);
    if (judged != null) {
      epochs.accept(judged);
    }
    follower.onEpoch(clean);
  }
}
