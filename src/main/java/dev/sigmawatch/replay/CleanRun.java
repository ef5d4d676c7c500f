package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.pipeline.StationFeed;
import java.util.function.Consumer;

/** Monitors the data as recorded, and hands it on to the runs that put faults into it. */
final class CleanRun implements ReceiverListener {
  /** Takes the recording in its order. */
  interface Follower {
    void onEpoch(CleanEpoch clean);

    /** Anything but an epoch, as the call that delivers it. */
    void onMessage(Consumer<ReceiverListener> message);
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
  public void onEpoch(Epoch epoch) {
    double seconds = elapsed.advance(epoch.time());
    follower.onEpoch(new CleanEpoch(epoch, seconds, monitor.process(epoch), baseline));
  }

  @Override
  public void onEphemeris(Ephemeris ephemeris) {
    share(listener -> listener.onEphemeris(ephemeris));
  }

  @Override
  public void onPosition(Ecef position) {
    share(listener -> listener.onPosition(position));
  }

  @Override
  public void onApproximatePosition(Ecef position) {
    share(listener -> listener.onApproximatePosition(position));
  }

  @Override
  public void onEquipment(Equipment equipment) {
    share(listener -> listener.onEquipment(equipment));
  }

  @Override
  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {
    share(listener -> listener.onLookAngles(satellite, angles, healthy));
  }

  @Override
  public void onNotice(Notice notice) {
    share(listener -> listener.onNotice(notice));
  }

  private void share(Consumer<ReceiverListener> message) {
    message.accept(feed);
    follower.onMessage(message);
  }
}
