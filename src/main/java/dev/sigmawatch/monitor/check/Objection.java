package dev.sigmawatch.monitor.check;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;

/**
 * How long an epoch check has objected to one satellite, without a break and while it was in view.
 */
final class Objection {
  /** An objection that lasts this long raises an alarm. */
  static final double ALARM_SECONDS = 300;

  private static final int ALARM_EPOCHS = 5;

  private long firstNanos;
  private long lastNanos;
  private int epochs;

  /**
   * Takes an epoch's verdict, and says whether the objection has lasted long enough for an alarm.
   */
  boolean lasts(boolean objects, ChannelTrack satellite, ChannelEpoch epoch) {
    if (!objects) {
      epochs = 0;
      return false;
    }
    long nanos = epoch.epoch().time().nanos();
    double gapSeconds = Math.abs(GpsTime.seconds(nanos - lastNanos));
    if (epochs == 0
        || gapSeconds > epoch.rate().of(satellite.track().constellation()).maxGapSeconds()) {
      firstNanos = nanos;
      epochs = 0;
    }
    lastNanos = nanos;
    return ++epochs >= ALARM_EPOCHS && seconds() >= ALARM_SECONDS;
  }

  /** Zero while there is no objection. */
  double seconds() {
    return epochs == 0 ? 0 : GpsTime.seconds(lastNanos - firstNanos);
  }
}
