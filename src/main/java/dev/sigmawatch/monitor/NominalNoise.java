package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.WhiteningFilter;
import org.jspecify.annotations.Nullable;

/**
 * The part of a noise model that applies to one arc, looked up once.
 *
 * @param rms null on the default curve
 * @param scale the satellite's factor times the margin
 */
record NominalNoise(
    @Nullable ElevationCurve rms,
    double scale,
    ElevationCurve codeBias,
    @Nullable WhiteningFilter filter) {
  static final NominalNoise DEFAULT = new NominalNoise(null, 1, ElevationCurve.ZERO, null);

  static NominalNoise of(NoiseModel model, Satellite satellite, PairKey key) {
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

  boolean calibrated() {
    return rms != null;
  }

  double sigmaMeters(double elevationDeg) {
    return rms == null
        ? NoiseModel.defaultSigmaMeters(elevationDeg)
        : rms.metersAt(elevationDeg) * scale;
  }
}
