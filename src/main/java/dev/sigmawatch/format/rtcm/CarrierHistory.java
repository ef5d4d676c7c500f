package dev.sigmawatch.format.rtcm;

import org.jspecify.annotations.Nullable;

/** What is remembered of one signal of one satellite, to tell whether its carrier is continuous. */
final class CarrierHistory {
  /** The signal's place in the MSM signal mask. */
  final int place;

  /** Another signal of the same satellite. */
  final @Nullable CarrierHistory next;

  /** The last epoch that held this signal, valid or not. */
  long epochMillis = -1;

  /** Legacy messages only: the last phase minus L1 code, with {@link #unwrapMeters} added. */
  double phaseMinusCodeMeters;

  /** Legacy messages only: the sum of the rollovers undone during this arc. */
  double unwrapMeters;

  private long phaseMillis = -1;
  private int lockMillis;
  private boolean halfCycle;
  private boolean legacy;

  CarrierHistory(int place, @Nullable CarrierHistory next) {
    this.place = place;
    this.next = next;
  }

  boolean hasPhase() {
    return phaseMillis >= 0;
  }

  /** Records a valid phase, and says whether the carrier may have slipped since the last one. */
  boolean slipped(long nowMillis, LockScale scale, int indicator, boolean halfCycleUnresolved) {
    int atLeast = scale.minimumMillis(indicator);
    long gap = nowMillis - phaseMillis;
    boolean fell = atLeast < lockMillis && scale.limitMillis(indicator) <= lockMillis;
    // One epoch into an arc the lock equals the gap, and its rounded-down indicator looks shorter.
    boolean tooShort = atLeast < gap && (lockMillis > 0 || scale.limitMillis(indicator) <= gap);
    boolean resolved = halfCycle && !halfCycleUnresolved;
    // The two families place a carrier's whole cycles differently.
    boolean otherFamily = legacy != (scale == LockScale.LEGACY);
    boolean slipped = hasPhase() && (fell || tooShort || resolved || otherFamily);
    phaseMillis = nowMillis;
    lockMillis = atLeast;
    halfCycle = halfCycleUnresolved;
    legacy = scale == LockScale.LEGACY;
    return slipped;
  }
}
