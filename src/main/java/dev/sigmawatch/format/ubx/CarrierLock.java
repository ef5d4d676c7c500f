package dev.sigmawatch.format.ubx;

import dev.sigmawatch.gnss.GpsTime;
import org.jspecify.annotations.Nullable;

/** Follows the lock time and half-cycle flags of one signal, to tell when its carrier may slip. */
final class CarrierLock {
  private @Nullable GpsTime lastSeen;
  private int lastLockMillis;
  private int lastTracking;

  /** A possible slip that has not been reported yet, for want of a usable measurement. */
  private boolean slipPending;

  /**
   * Takes the next measurement.
   *
   * @param usable it has code and phase, so that whoever reads it sees the slip
   * @return whether the carrier may have slipped since the last usable measurement
   */
  boolean slipped(GpsTime time, int lockMillis, int tracking, boolean usable) {
    slipPending |= lockMillis == 0;
    if (lastSeen != null) {
      long gapMillis = Math.round(time.secondsSince(lastSeen) * 1000);
      // The lock time saturates, so one that stands still is no slip.
      slipPending |= lockMillis < lastLockMillis || lockMillis < gapMillis || gapMillis < 0;
      int halfCycleBits = Rawx.HALF_CYCLE_RESOLVED | Rawx.HALF_CYCLE_SUBTRACTED;
      slipPending |= ((tracking ^ lastTracking) & halfCycleBits) != 0;
    }
    lastSeen = time;
    lastLockMillis = lockMillis;
    lastTracking = tracking;
    boolean slipped = slipPending;
    slipPending &= !usable;
    return slipped;
  }
}
