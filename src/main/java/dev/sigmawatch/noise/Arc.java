package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of unbroken carrier tracking on one signal pair, over which code minus carrier is noise
 * plus one constant.
 *
 * <p>Only the carrier and the receiver's flags can break an arc. If the code could, a noise fault
 * would restart the arc and hide itself.
 */
public final class Arc {
  /** The largest step in the geometry-free phase that noise alone causes. */
  private static final double STEP_FLOOR_METERS = 0.05;

  /** What an active ionosphere adds to that: 0.15 m in all at 30 s, under one L1 cycle. */
  private static final double STEP_METERS_PER_SECOND = 0.1 / 30;

  private static final double STEP_CEILING_METERS = 0.35;

  private final PairKey key;
  private final Signal firstSignal;
  private final Signal secondSignal;
  private final GpsTime start;
  private final int glonassChannel;
  private final boolean followsUnflaggedStep;
  private final double firstWavelengthMeters;
  private final double secondWavelengthMeters;

  /** (f1 / f2)². */
  private final double gamma;

  private long lastPhaseNanos;
  private long lastCompleteNanos;
  private long lastBestNanos;
  private double geometryFreeMeters = Double.NaN;
  private double codeMinusCarrierMeters = Double.NaN;
  private double carrierMeters = Double.NaN;
  private double codeMeters = Double.NaN;
  private double leastCodeMeters;
  private double mostCodeMeters;

  private double firstCn0DbHz = Double.NaN;
  private double secondCn0DbHz = Double.NaN;
  private boolean flagged;
  private boolean stepped;
  private boolean interrupted;
  private boolean pinned;

  /** {@code before} is the arc that this one replaces, if any. */
  Arc(PairKey key, GpsTime start, int glonassChannel, @Nullable Arc before) {
    this.followsUnflaggedStep = before != null && before.hasSlipped() && !before.flagged;
    this.key = key;
    this.firstSignal = key.signals().first();
    this.secondSignal = key.signals().second();
    this.start = start;
    this.glonassChannel = glonassChannel;
    this.firstWavelengthMeters = wavelengthMeters(firstSignal);
    this.secondWavelengthMeters = wavelengthMeters(secondSignal);
    double ratio = secondWavelengthMeters / firstWavelengthMeters;
    this.gamma = ratio * ratio;
    this.lastPhaseNanos = start.nanos();
    this.lastCompleteNanos = start.nanos();
    this.lastBestNanos = start.nanos();
  }

  private double wavelengthMeters(Signal signal) {
    return signal.wavelengthMeters(key.constellation(), glonassChannel);
  }

  public PairKey key() {
    return key;
  }

  public GpsTime start() {
    return start;
  }

  /**
   * The ionosphere-free code minus carrier at the latest epoch; NaN if that epoch lacked a part.
   */
  public double codeMinusCarrierMeters() {
    return codeMinusCarrierMeters;
  }

  /** The ionosphere-free code at the latest epoch at which the pair was complete. */
  public double codeMeters() {
    return codeMeters;
  }

  /** Whether both pseudoranges of that epoch lie between these lengths. */
  public boolean hasCodeWithin(double leastMeters, double mostMeters) {
    return leastCodeMeters > leastMeters && mostCodeMeters < mostMeters;
  }

  /** The ionosphere-free carrier of that epoch. */
  public double carrierMeters() {
    return carrierMeters;
  }

  /** Whether it began at a step in the geometry-free phase that the receiver did not flag. */
  public boolean followsUnflaggedStep() {
    return followsUnflaggedStep;
  }

  /** How far the difference of the two phases may move in this time without a slip. */
  private static double geometryFreeLimitMeters(double seconds) {
    return Math.min(STEP_FLOOR_METERS + STEP_METERS_PER_SECOND * seconds, STEP_CEILING_METERS);
  }

  /** The ionosphere-free combination of two lengths, one for each signal of the pair. */
  public double ionosphereFree(double first, double second) {
    return (gamma * first - second) / (gamma - 1);
  }

  /** At the latest epoch at which the pair was complete; NaN if the receiver gave none. */
  public double firstCn0DbHz() {
    return firstCn0DbHz;
  }

  public double secondCn0DbHz() {
    return secondCn0DbHz;
  }

  /** Marks the arc as sampled, after which a better pair does not end it at once. */
  public void pin() {
    pinned = true;
  }

  public boolean isPinned() {
    return pinned;
  }

  boolean hasSlipped() {
    return (flagged || stepped) && !interrupted;
  }

  boolean isComplete(GpsTime time) {
    return lastCompleteNanos == time.nanos();
  }

  double secondsWithoutPair(GpsTime time) {
    return GpsTime.seconds(time.nanos() - lastCompleteNanos);
  }

  /** Notes whether a preferred pair is available now, and returns for how long one has been. */
  double secondsOutranked(GpsTime time, boolean outranked) {
    if (!outranked) {
      lastBestNanos = time.nanos();
    }
    return GpsTime.seconds(time.nanos() - lastBestNanos);
  }

  boolean isOn(SignalPair pair) {
    return firstSignal.equals(pair.first()) && secondSignal.equals(pair.second());
  }

  boolean isUnbroken() {
    return !flagged && !stepped && !interrupted;
  }

  /** Breaks the arc if its carrier has been away too long or has changed its frequency. */
  void checkContinuity(GpsTime time, int channel, double maxGapSeconds) {
    interrupted |=
        channel != glonassChannel || GpsTime.seconds(time.nanos() - lastPhaseNanos) > maxGapSeconds;
  }

  /** Takes the next epoch, and looks for a slip unless it is the first. */
  void advance(GpsTime time, SatelliteObservations observed) {
    codeMinusCarrierMeters = Double.NaN;
    Observation first = observed.find(firstSignal);
    Observation second = observed.find(secondSignal);
    flagged |= (isFlagged(first) || isFlagged(second)) && !time.equals(start);
    if (first == null || second == null) {
      return;
    }
    double firstPhaseMeters = first.phaseCycles() * firstWavelengthMeters;
    double secondPhaseMeters = second.phaseCycles() * secondWavelengthMeters;
    double geometryFree = firstPhaseMeters - secondPhaseMeters;
    if (Double.isFinite(geometryFree)) {
      stepped |=
          Math.abs(geometryFree - geometryFreeMeters)
              > geometryFreeLimitMeters(GpsTime.seconds(time.nanos() - lastPhaseNanos));
      geometryFreeMeters = geometryFree;
      lastPhaseNanos = time.nanos();
    }
    if (first.isComplete() && second.isComplete()) {
      lastCompleteNanos = time.nanos();
      codeMeters = ionosphereFree(first.codeMeters(), second.codeMeters());
      leastCodeMeters = Math.min(first.codeMeters(), second.codeMeters());
      mostCodeMeters = Math.max(first.codeMeters(), second.codeMeters());
      carrierMeters = ionosphereFree(firstPhaseMeters, secondPhaseMeters);
      firstCn0DbHz = first.cn0DbHz();
      secondCn0DbHz = second.cn0DbHz();
      double meters =
          ionosphereFree(
              first.codeMeters() - firstPhaseMeters, second.codeMeters() - secondPhaseMeters);
      codeMinusCarrierMeters = Double.isFinite(meters) ? meters : Double.NaN;
    }
  }

  private static boolean isFlagged(@Nullable Observation observation) {
    return observation != null && (observation.slip() || observation.halfCycleUnresolved());
  }
}
