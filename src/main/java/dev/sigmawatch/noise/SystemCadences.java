package dev.sigmawatch.noise;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The interval of each satellite system. To save bandwidth a receiver may send some systems less
 * often than others, or on alternate seconds.
 */
@Internal
public final class SystemCadences {
  /** A system that comes less often than this has outages, not a rate. */
  private static final double LONGEST_INTERVAL_SECONDS = 60;

  private final EpochCadence station;
  private final EpochCadence[] systems = new EpochCadence[Constellation.COUNT];
  private final @Nullable GpsTime[] lastSeen = new GpsTime[Constellation.COUNT];

  /** The longest interval of the systems that are being sent. */
  private EpochCadence slowest;

  private boolean partial;

  /** {@code station} is the cadence of all epochs, which its owner advances first. */
  public SystemCadences(EpochCadence station) {
    this.station = station;
    this.slowest = station;
    Arrays.setAll(systems, unused -> new EpochCadence());
  }

  public void advance(Epoch epoch) {
    int present = 0;
    for (int i = 0; i < epoch.satellites().size(); i++) {
      present |= 1 << epoch.satellites().get(i).satellite().constellation().index();
    }
    slowest = station;
    partial = false;
    for (int index = 0; index < systems.length; index++) {
      if ((present >> index & 1) != 0) {
        systems[index].advance(epoch.time());
        lastSeen[index] = epoch.time();
      }
      GpsTime last = lastSeen[index];
      EpochCadence own = of(index);
      double ageSeconds = last == null ? Double.NaN : epoch.time().secondsSince(last);
      if (ageSeconds >= 0 && ageSeconds <= own.maxGapSeconds()) {
        slowest = own.intervalSeconds() > slowest.intervalSeconds() ? own : slowest;
        partial |=
            ageSeconds > 0
                && ageSeconds < own.intervalSeconds() - EpochCadence.TAG_TOLERANCE_SECONDS;
      }
    }
  }

  /** The system's own cadence if that is slower than the station's, else the station's. */
  public EpochCadence of(Constellation constellation) {
    return of(constellation.index());
  }

  private EpochCadence of(int index) {
    EpochCadence own = systems[index];
    boolean slower =
        own.isSettled()
            && own.intervalSeconds() > station.intervalSeconds()
            && own.intervalSeconds() <= LONGEST_INTERVAL_SECONDS;
    return slower ? own : station;
  }

  public EpochCadence station() {
    return station;
  }

  /** That of the slowest system that is still being sent. */
  public EpochCadence slowest() {
    return slowest;
  }

  /** Whether the latest epoch lacks a system whose next turn has not come yet. */
  public boolean isPartial() {
    return partial;
  }
}
