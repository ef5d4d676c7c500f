package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;

/** Ionosphere-free code minus carrier, as the receiver gives it. */
public final class RawCode implements Observable {
  @Override
  public NominalNoise nominal(NoiseModel model, Satellite satellite, PairKey pair) {
    return NominalNoise.of(model, satellite, pair);
  }

  @Override
  public double advance(Measurement measurement, NominalNoise nominal) {
    return measurement.codeMinusCarrierMeters() - nominal.biasMeters(measurement);
  }
}
