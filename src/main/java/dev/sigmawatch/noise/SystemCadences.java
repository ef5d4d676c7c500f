package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The interval of each satellite system. To save bandwidth a receiver may send some systems less
 * often than others, or on alternate seconds.
 */
public final class SystemCadences {
  private static final Constellation[] SYSTEMS = Constellation.values();

  /** A system that comes less often than this has outages, not a rate. */
  private static final double LONGEST_INTERVAL_SECONDS = 30;

  private final EpochCadence station;
  private final EpochCadence[] observed = new EpochCadence[Constellation.COUNT];
  private final @Nullable GpsTime[] lastSeen = new GpsTime[Constellation.COUNT];

  /** Bit n is set if the latest epoch has the system of index n. */
  private int present;

  private @Nullable Constellation fastest;
  private @Nullable Constellation slowest;
  private boolean partial;

  /** {@code station} is the cadence of all epochs, which its owner advances first. */
  public SystemCadences(EpochCadence station) {
    this.station = station;
    Arrays.setAll(observed, unused -> new EpochCadence());
  }

  public void advance(Epoch epoch) {
    present = 0;
    for (int i = 0; i < epoch.satellites().size(); i++) {
      present |= 1 << epoch.satellites().get(i).satellite().constellation().index();
    }
    fastest = null;
    slowest = null;
    partial = false;
    for (Constellation system : SYSTEMS) {
      if (isPresent(system)) {
        observed(system).advance(epoch.time());
        lastSeen[system.index()] = epoch.time();
      }
      GpsTime last = lastSeen[system.index()];
      if (last != null && observed(system).isSettled()) {
        consider(system, epoch.time().secondsSince(last));
      }
    }
  }

  private void consider(Constellation system, double ageSeconds) {
    if (ageSeconds < 0 || ageSeconds > of(system).maxGapSeconds()) {
      return; // it is no longer sent
    }
    double seconds = of(system).intervalSeconds();
    fastest = fastest == null || seconds < of(fastest).intervalSeconds() ? system : fastest;
    slowest = slowest == null || seconds > of(slowest).intervalSeconds() ? system : slowest;
    partial |= !isPresent(system) && ageSeconds < seconds - EpochCadence.TAG_TOLERANCE_SECONDS;
  }

  /**
   * The system's own cadence if that is slower than the station's; else, or for null, the
   * station's.
   */
  public EpochCadence of(@Nullable Constellation system) {
    EpochCadence own = system == null ? station : observed(system);
    boolean slower =
        own.isSettled()
            && own.intervalSeconds() > station.intervalSeconds()
            && own.intervalSeconds() <= LONGEST_INTERVAL_SECONDS;
    return slower ? own : station;
  }

  /** The cadence of the epochs that had this system, however few they were. */
  public EpochCadence observed(Constellation system) {
    return observed[system.index()];
  }

  public EpochCadence station() {
    return station;
  }

  public boolean isPresent(Constellation system) {
    return (present >> system.index() & 1) != 0;
  }

  /** The fastest system that is being sent. Null until the interval of one is known. */
  public @Nullable Constellation fastest() {
    return fastest;
  }

  /** The slowest system that is being sent. Null until the interval of one is known. */
  public @Nullable Constellation slowest() {
    return slowest;
  }

  /** Whether the latest epoch lacks a system whose next epoch is not due yet. */
  public boolean isPartial() {
    return partial;
  }
}
