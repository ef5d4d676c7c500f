package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;

/**
 * δ, the change of the ionosphere-free carrier less the changes of the predicted range and of the
 * receiver.
 */
public final class CarrierChange implements Observable {
  /** The raw code's nominal noise, which says whether the model covers the pair. */
  @Override
  public NominalNoise nominal(NoiseModel model, Satellite satellite, PairKey pair) {
    return NominalNoise.of(model, satellite, pair);
  }

  @Override
  public double advance(Measurement measurement, NominalNoise nominal) {
    return measurement.carrierChangeMeters();
  }

  /** Before the factor of {@link CarrierNoise}, which depends on the data's interval. */
  @Override
  public double sigmaMeters(Measurement measurement, NominalNoise nominal) {
    return measurement.carrierSigmaMeters();
  }

  @Override
  public boolean hasConstant() {
    return false;
  }
}
