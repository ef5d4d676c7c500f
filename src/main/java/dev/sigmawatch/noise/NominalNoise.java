package dev.sigmawatch.noise;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Satellite;
import org.jspecify.annotations.Nullable;

/**
 * The part of a noise model that applies to one arc, looked up once.
 *
 * @param rms null on the default curve
 * @param scale the satellite's factor times the margin
 */
@Internal
public record NominalNoise(
    @Nullable ElevationCurve rms,
    double scale,
    ElevationCurve codeBias,
    @Nullable WhiteningFilter filter) {

  public static final NominalNoise DEFAULT = new NominalNoise(null, 1, ElevationCurve.ZERO, null);

  public static NominalNoise of(NoiseModel model, Satellite satellite, PairKey key) {
    if (model.isDefault()) {
      return DEFAULT;
    }
    PairModel pair = model.pairs().get(key);
    WhiteningFilter filter = model.filters().get(key);
    if (pair == null) {
      return new NominalNoise(null, 1, ElevationCurve.ZERO, filter);
    }
    double scale = pair.sigma().factor(satellite) * pair.sigma().margin();
    return new NominalNoise(pair.sigma().rms(), scale, pair.codeBias(satellite), filter);
  }

  public boolean calibrated() {
    return rms != null;
  }

  public double sigmaMeters(Measurement measurement) {
    return rms == null
        ? NoiseModel.defaultSigmaMeters(measurement.elevationDeg())
        : rms.metersAt(measurement.elevationDeg()) * scale;
  }

  public double biasMeters(Measurement measurement) {
    return codeBias.metersAt(measurement.elevationDeg());
  }
}
