package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.GpsTime;
import org.jspecify.annotations.Nullable;

/**
 * Thins one arc of an observable to independent samples, and removes its constant. The monitor and
 * calibration share it, so a model is fitted to the very z that will be tested.
 *
 * <p>Every epoch is {@linkplain #observe observed}, which compares it with the constant. Only those
 * that are {@linkplain #take taken} change the constant.
 */
public final class Sampler {
  private final double periodSeconds;
  private final double gateSigmas;
  private @Nullable ArcConstant constant;
  private GaussMarkov correlation = GaussMarkov.NONE;
  private int samplesInConstant;
  private long lastInConstantNanos;
  private int testedSamples;
  private double sumOfSquares;
  private long lastSampleNanos;
  private long nowNanos;
  private double meters;
  private double sigmaMeters;
  private double noiseMeters = Double.NaN;
  private double z = Double.NaN;
  private double constantMeters = Double.NaN;
  private double constantVariance = Double.NaN;

  /** A sample whose |z| exceeds {@code gateSigmas} stays out of the constant. */
  public Sampler(double periodSeconds, double gateSigmas) {
    this.periodSeconds = periodSeconds;
    this.gateSigmas = gateSigmas;
  }

  /** Compares an epoch's value with the constant as known before it. */
  public void observe(GpsTime at, double valueMeters, double nominalSigmaMeters) {
    nowNanos = at.nanos();
    // A sample under a time tag that was wrongly ahead must not put off the next.
    lastSampleNanos = Math.min(lastSampleNanos, nowNanos);
    lastInConstantNanos = Math.min(lastInConstantNanos, nowNanos);
    meters = valueMeters;
    sigmaMeters = nominalSigmaMeters;
    noiseMeters = constant == null ? Double.NaN : constant.noiseMeters(meters);
    z = constant == null ? Double.NaN : constant.z(meters, sigmaMeters);
    constantMeters = constant == null ? meters : constant.meters();
    constantVariance =
        constant == null ? sigmaMeters * sigmaMeters : constant.varianceSquareMeters();
  }

  /** Makes the observed epoch a sample. The first starts the constant, and is not tested. */
  public void take() {
    pass();
    if (constant != null && !isGated()) {
      constant.add(meters, sigmaMeters, secondsSinceConstant());
      lastInConstantNanos = nowNanos;
      samplesInConstant++;
    } else if (samplesInConstant < 2) {
      // Of two samples that disagree, the first is as likely to be the wrong one.
      constant = new ArcConstant(meters, sigmaMeters, correlation);
      lastInConstantNanos = nowNanos;
      samplesInConstant = 1;
    }
  }

  /** Makes the observed epoch a sample that stays out of the constant. */
  public void pass() {
    lastSampleNanos = nowNanos;
    if (constant != null) {
      constant.pass(meters);
      testedSamples++;
      sumOfSquares += z * z;
    }
  }

  /** Takes the samples so far as if each had had this many times its sigma. */
  public void rescale(double ratio) {
    sumOfSquares /= ratio * ratio;
    constantVariance *= ratio * ratio;
    if (constant != null) {
      constant.rescale(ratio);
    }
  }

  /** Over the samples that were compared with the constant; NaN before the first. */
  public double meanSquareZ() {
    return sumOfSquares / testedSamples;
  }

  /** Null without a constant. */
  public @Nullable SavedConstant save() {
    return constant == null
        ? null
        : constant.save(
            new GpsTime(lastSampleNanos), new GpsTime(lastInConstantNanos), samplesInConstant);
  }

  /** Goes on from a saved constant. */
  public void resume(SavedConstant saved) {
    restart();
    constant = new ArcConstant(saved, correlation);
    samplesInConstant = saved.samples();
    lastSampleNanos = saved.lastSample().nanos();
    lastInConstantNanos = saved.lastInConstant().nanos();
  }

  /** Adds the variance of a bridged cycle slip to that of the constant. */
  public void widen(double squareMeters) {
    if (constant != null) {
      constant.widen(squareMeters);
    }
  }

  /** The constant with every sample so far in it; NaN without one. */
  public double latestConstantMeters() {
    return constant == null ? Double.NaN : constant.meters();
  }

  /** Drops the constant. */
  public void restart() {
    constant = null;
    samplesInConstant = 0;
    testedSamples = 0;
    sumOfSquares = 0;
  }

  /** The samples that the constant rests on. */
  public int samples() {
    return samplesInConstant;
  }

  /** The constant that the observed value was compared with; without one, that value itself. */
  public double constantMeters() {
    return constantMeters;
  }

  /** The variance P of {@link #constantMeters}. */
  public double constantVariance() {
    return constantVariance;
  }

  /** Says how samples correlate. A change drops the constant, whose variance rests on it. */
  public void setCorrelation(GaussMarkov next) {
    if (!next.equals(correlation)) {
      correlation = next;
      restart();
    }
  }

  public boolean hasConstant() {
    return constant != null;
  }

  /** Whether the observed epoch is a sample period after the last sample. */
  public boolean isDue() {
    return secondsSinceSample() >= periodSeconds - EpochCadence.TAG_TOLERANCE_SECONDS;
  }

  public double secondsUntilDue() {
    return Math.max(0, periodSeconds - (constant == null ? 0 : secondsSinceSample()));
  }

  public double secondsSinceSample() {
    return GpsTime.seconds(nowNanos - lastSampleNanos);
  }

  /** The observed value less the constant; NaN without a constant. */
  public double noiseMeters() {
    return noiseMeters;
  }

  /** The noise over its sigma, which includes the constant's; NaN without a constant. */
  public double z() {
    return z;
  }

  /**
   * The observed value less its prediction from the earlier samples, in sigmas. This is what a
   * CUSUM sums. It equals {@link #z} where samples are independent. Call it before {@link #take}.
   */
  public double innovation() {
    return constant == null || correlation.isNone()
        ? z
        : constant.innovation(meters, sigmaMeters, secondsSinceConstant());
  }

  private double secondsSinceConstant() {
    return GpsTime.seconds(nowNanos - lastInConstantNanos);
  }

  public boolean isGated() {
    return Math.abs(z) > gateSigmas;
  }

  /** The change from the last sample, in sigmas of such a change; NaN without a constant. */
  public double change() {
    return constant == null
        ? Double.NaN
        : constant.change(meters, sigmaMeters, secondsSinceSample());
  }
}
