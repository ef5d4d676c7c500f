package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import org.jspecify.annotations.Nullable;

/** Tells when an epoch check has objected to a satellite for long enough to raise an alarm. */
final class Persistence {
  private static final double SECONDS = 300;
  private static final int EPOCHS = 5;

  private final @Nullable GpsTime[] since = new GpsTime[Satellite.COUNT];
  private final int[] epochs = new int[Satellite.COUNT];

  /** Takes an epoch's verdict, and says whether the objection has lasted without a break. */
  boolean lasts(Satellite satellite, GpsTime time, boolean objects) {
    int index = satellite.index();
    GpsTime start = since[index];
    if (!objects) {
      epochs[index] = 0;
      return false;
    }
    if (epochs[index]++ == 0 || start == null) {
      since[index] = time;
      return false;
    }
    return epochs[index] >= EPOCHS && Math.abs(time.secondsSince(start)) >= SECONDS;
  }

  void forget(@Nullable Satellite satellite) {
    if (satellite != null) {
      epochs[satellite.index()] = 0;
    }
  }
}
