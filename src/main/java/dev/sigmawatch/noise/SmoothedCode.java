package dev.sigmawatch.noise;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Satellite;

/**
 * Carrier-smoothed code minus carrier, on which an aircraft flies. A pair on the default curve has
 * that curve for its smoothed code too. A calibrated pair without a smoothed sigma gives no value.
 */
@Internal
public final class SmoothedCode implements Observable {
  private final SmoothingFilter filter;
  private NominalNoise raw = NominalNoise.DEFAULT;

  public SmoothedCode(double timeConstantSeconds) {
    filter = new SmoothingFilter(timeConstantSeconds);
  }

  @Override
  public NominalNoise nominal(NoiseModel model, Satellite satellite, PairKey pair) {
    raw = NominalNoise.of(model, satellite, pair);
    return NominalNoise.DEFAULT;
  }

  @Override
  public double advance(Measurement measurement, NominalNoise nominal) {
    double meters = filter.add(measurement.time(), measurement.codeMinusCarrierMeters());
    return raw.calibrated() && !nominal.calibrated()
        ? Double.NaN
        : meters - raw.biasMeters(measurement);
  }

  @Override
  public void restart() {
    filter.restart();
  }
}
