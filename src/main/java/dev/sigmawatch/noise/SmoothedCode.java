package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;

/**
 * Carrier-smoothed code minus carrier, on which an aircraft flies. A pair on the default curve has
 * that curve for its smoothed code too. A calibrated pair without a smoothed sigma gives no value.
 *
 * <p>The filter leaves more noise than was calibrated before it has settled, after a gap, on slower
 * data and with a shorter time constant. Its sigma then grows as that of white noise would, which
 * gains most from smoothing, but never beyond the raw code's.
 */
public final class SmoothedCode implements Observable {
  /** Its name in {@link PairModel#channels}. */
  public static final String NAME = "smoothed";

  /**
   * Smoothing does not reduce slow multipath, and its size depends on the reflector and not on the
   * receiver's noise. So it can be several times a quiet site's smoothed sigma. Without this
   * allowance, |z| at ESBC passed 4 in 0.02% of the samples within 3° of a calibrated track, and in
   * 4.6% beyond 6°.
   */
  static final double UNSEEN_MULTIPATH_METERS = 0.3;

  private final SmoothingFilter filter;
  private NominalNoise raw = NominalNoise.DEFAULT;
  private double calibratedNoiseShare = 1;

  public SmoothedCode(double timeConstantSeconds) {
    filter = new SmoothingFilter(timeConstantSeconds);
  }

  /** What calibration fits: the values of a settled filter, with the code bias still in them. */
  public static Observable settled(double timeConstantSeconds) {
    SmoothingFilter filter = new SmoothingFilter(timeConstantSeconds);
    return new Observable() {
      @Override
      public NominalNoise nominal(NoiseModel model, Satellite satellite, PairKey pair) {
        return NominalNoise.DEFAULT;
      }

      @Override
      public double advance(Measurement measurement, NominalNoise nominal) {
        double meters = filter.add(measurement.time(), measurement.codeMinusCarrierMeters());
        return filter.isSettled() ? meters : Double.NaN;
      }

      @Override
      public void restart() {
        filter.restart();
      }
    };
  }

  @Override
  public NominalNoise nominal(NoiseModel model, Satellite satellite, PairKey key) {
    raw = NominalNoise.of(model, satellite, key);
    PairModel pair = raw.pair();
    ChannelModel smoothed = pair == null ? null : pair.channels().get(NAME);
    if (smoothed == null) {
      calibratedNoiseShare = 1;
      return NominalNoise.DEFAULT;
    }
    calibratedNoiseShare =
        SmoothingFilter.settledNoiseShare(smoothed.smoothingSeconds(), smoothed.intervalSeconds());
    NominalNoise own = NominalNoise.of(smoothed.noise(), satellite, null);
    return new NominalNoise(own.pair(), own.scale(), raw.codeBias(), null);
  }

  @Override
  public double advance(Measurement measurement, NominalNoise nominal) {
    double meters = filter.add(measurement.time(), measurement.codeMinusCarrierMeters());
    return raw.calibrated() && !nominal.calibrated()
        ? Double.NaN
        : meters - nominal.biasMeters(measurement);
  }

  @Override
  public double sigmaMeters(Measurement measurement, NominalNoise nominal) {
    double settledMeters = nominal.sigmaMeters(measurement);
    double excess = filter.noiseShare() / calibratedNoiseShare;
    if (excess <= 1) {
      return settledMeters;
    }
    double grownMeters = settledMeters * Math.sqrt(excess);
    // Most filters are almost settled, and need no second look-up.
    return excess < 1.01
        ? grownMeters
        : Math.max(settledMeters, Math.min(grownMeters, raw.sigmaMeters(measurement)));
  }

  @Override
  public void restart() {
    filter.restart();
  }
}
