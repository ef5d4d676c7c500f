package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.GpsTime;
import org.jspecify.annotations.Nullable;

/** Counts from a recording's first epoch, also when the recording's date is learned on the way. */
public final class ElapsedTime {
  private @Nullable GpsTime first;
  private double seconds;

  /** Takes the next epoch's time, and returns the seconds since the first. */
  public double advance(GpsTime time) {
    if (first == null) {
      first = time;
    } else if (time.isDated() && !first.isDated()) {
      first = time.plusSeconds(-seconds).nearestWithSecondsOfWeek(first.secondsOfWeek());
    }
    seconds = time.secondsSince(first);
    return seconds;
  }

  /** Null before the first epoch. Once the date is known, this has it too. */
  public @Nullable GpsTime first() {
    return first;
  }

  public double seconds() {
    return seconds;
  }
}
