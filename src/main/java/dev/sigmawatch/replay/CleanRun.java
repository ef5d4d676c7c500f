package dev.sigmawatch.replay;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.pipeline.StationFeed;

/** Monitors the data as recorded, and hands it on to the runs that put faults into it. */
final class CleanRun implements ReceiverListener {
  /** Takes the recording in its order. */
  interface Follower {
    void onEpoch(CleanEpoch clean);

    /** Anything but an epoch. */
    void onMessage(ReceiverMessage message);
  }

  private final StationMonitor monitor;
  private final StationFeed feed;
  private final Baseline baseline;
  private final Follower follower;
  private final ElapsedTime elapsed = new ElapsedTime();

  CleanRun(StationMonitor monitor, Baseline baseline, Follower follower) {
    this.monitor = monitor;
    this.feed = new StationFeed(monitor, unused -> {}, unheard -> {});
    this.baseline = baseline;
    this.follower = follower;
  }

  @Override
  public void accept(ReceiverMessage message) {
    if (message instanceof EpochMessage found) {
      Epoch epoch = found.epoch();
      double seconds = elapsed.advance(epoch.time());
      follower.onEpoch(new CleanEpoch(epoch, seconds, monitor.process(epoch), baseline));
    } else {
      feed.accept(message);
      follower.onMessage(message);
    }
  }
}
