package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;
import org.jspecify.annotations.Nullable;

/**
 * The part of a noise model that applies to one arc, looked up once.
 *
 * @param pair null on the default curve
 * @param scale the satellite's factor times the margin
 */
public record NominalNoise(
    @Nullable PairModel pair,
    double scale,
    ElevationCurve codeBias,
    @Nullable WhiteningFilter filter) {

  public static final NominalNoise DEFAULT = new NominalNoise(null, 1, ElevationCurve.ZERO, null);

  /** The nominal noise of raw code. */
  public static NominalNoise of(NoiseModel model, Satellite satellite, PairKey key) {
    return model.isDefault()
        ? DEFAULT
        : of(model.pairs().get(key), satellite, model.filters().get(key));
  }

  /** The nominal noise of any observable, from its model of the pair if it has one. */
  public static NominalNoise of(
      @Nullable PairModel pair, Satellite satellite, @Nullable WhiteningFilter filter) {
    if (pair == null) {
      return new NominalNoise(null, 1, ElevationCurve.ZERO, filter);
    }
    double scale = pair.sigma().factor(satellite) * pair.sigma().margin();
    return new NominalNoise(pair, scale, pair.codeBias(satellite), filter);
  }

  public boolean calibrated() {
    return pair != null;
  }

  public double sigmaMeters(Measurement measurement) {
    double elevationDeg = measurement.elevationDeg();
    return pair == null
        ? NoiseModel.defaultSigmaMeters(elevationDeg)
        : pair.sigma().rms().metersAt(elevationDeg) * scale * pair.site().at(measurement);
  }

  public double biasMeters(Measurement measurement) {
    return codeBias.metersAt(measurement.elevationDeg());
  }

  public GaussMarkov correlation() {
    return pair == null ? GaussMarkov.NONE : pair.sampling().correlation();
  }

  /** Whether a signal is weaker than anything that the model was calibrated on. */
  public boolean isTooWeak(Measurement measurement) {
    return pair != null && pair.site().isTooWeak(measurement);
  }
}
