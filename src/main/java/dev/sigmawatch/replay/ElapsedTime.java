package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.GpsTime;
import org.jspecify.annotations.Nullable;

/** Counts from a recording's first epoch, also when the recording's date is learned on the way. */
final class ElapsedTime {
  private @Nullable GpsTime first;
  private double seconds;

  /** Takes the next epoch's time, and returns the seconds since the first. */
  double advance(GpsTime time) {
    if (first == null) {
      first = time;
    } else if (time.isDated() && !first.isDated()) {
      first = time.plusSeconds(-seconds).nearestWithSecondsOfWeek(first.secondsOfWeek());
    }
    seconds = time.secondsSince(first);
    return seconds;
  }

  @Nullable GpsTime first() {
    return first;
  }

  double seconds() {
    return seconds;
  }
}
