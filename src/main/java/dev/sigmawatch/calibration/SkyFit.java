package dev.sigmawatch.calibration;

import dev.sigmawatch.calibration.TrackResiduals.Use;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.noise.SkyFactors;
import java.util.List;

/**
 * The parts of a model that have many parameters, and so are cross-validated: the satellites'
 * factors, and then the sky map at a wide and a narrow scale.
 */
final class SkyFit {
  /** The fold to leave out for a fit to all the data. */
  static final int NO_FOLD = -1;

  /**
   * After this many samples, a narrow node keeps 1/e of the extra variance for unseen directions. A
   * pass through the node gives it about two samples.
   */
  private static final double UNSEEN_DECAY_SAMPLES = 0.25;

  // A reflector affects a patch of some tens of degrees, with fringes of a few degrees in it.
  // The narrow nodes get few samples each, so their prior must be weaker.
  private final SkyGrid wide = new SkyGrid(15, 10);
  private final SkyGrid narrow = new SkyGrid(3, 3);
  private final double wideSpreadSquared;
  private final double narrowSpreadSquared;
  private final FactorFit factors;

  /**
   * Fits all points but those of one fold.
   *
   * @param ratios for each track, each point's variance over that of the curve and C/N0 factors
   */
  SkyFit(List<TrackResiduals> tracks, List<float[]> ratios, ElevationCurve curve, int leftOut) {
    FactorFit.Sums sums = new FactorFit.Sums();
    for (int t = 0; t < tracks.size(); t++) {
      TrackResiduals one = tracks.get(t);
      float[] ratio = ratios.get(t);
      for (int i = 0; i < one.size(); i++) {
        if (one.counts(i) && one.fold[i] != leftOut) {
          sums.add(one.satellite, ratio[i], one.weight[i]);
        }
      }
    }
    factors = new FactorFit(sums, curve);
    SigmaModel likeliest = factors.likeliest();
    for (SkyGrid grid : List.of(wide, narrow)) {
      for (int t = 0; t < tracks.size(); t++) {
        double level = factors.typicalLevel() * likeliest.factor(tracks.get(t).satellite);
        fill(grid, tracks.get(t), ratios.get(t), level * level, leftOut);
      }
    }
    wideSpreadSquared = wide.spreadSquared();
    narrowSpreadSquared = narrow.spreadSquared();
  }

  private void fill(SkyGrid grid, TrackResiduals one, float[] ratios, double own, int leftOut) {
    boolean isNarrow = grid.equals(narrow);
    for (int i = 0; i < one.size(); i++) {
      if (one.weight[i] > 0 && one.use[i] != Use.NOTHING && one.fold[i] != leftOut) {
        double azimuthDeg = one.track.azimuthDeg(i);
        double elevationDeg = one.track.elevationDeg(i);
        double known = isNarrow ? own * wide.ratio(azimuthDeg, elevationDeg) : own;
        grid.add(azimuthDeg, elevationDeg, ratios[i] / known, one.weight[i]);
      }
    }
  }

  FactorFit factors() {
    return factors;
  }

  /** The factor on sigma that describes a direction best. */
  double likeliest(double azimuthDeg, double elevationDeg) {
    return Math.sqrt(wide.ratio(azimuthDeg, elevationDeg) * narrow.ratio(azimuthDeg, elevationDeg));
  }

  /** One standard error of that, as a factor. It is largest in a direction never seen. */
  double uncertainty(double azimuthDeg, double elevationDeg) {
    return Math.exp(
        Math.sqrt(
            wideSpreadSquared * wide.priorShare(azimuthDeg, elevationDeg)
                + narrowSpreadSquared * narrow.priorShare(azimuthDeg, elevationDeg)));
  }

  /**
   * The mean {@link #uncertainty} over the directions of these tracks. The model counts it as
   * margin.
   */
  double meanUncertainty(List<TrackResiduals> tracks) {
    double sum = 0;
    for (TrackResiduals one : tracks) {
      for (int i = 0; i < one.size(); i++) {
        if (one.counts(i)) {
          sum += one.weight[i] * uncertainty(one.track.azimuthDeg(i), one.track.elevationDeg(i));
        }
      }
    }
    return sum / TrackResiduals.samples(tracks);
  }

  /**
   * The map for the model. A reflector may affect a band only a few degrees wide, which the tracks
   * beside it do not show. So a direction that no track came near gets a further variance.
   *
   * @param sigma the model's, which the map multiplies
   * @param unseenMeters the root of that variance
   */
  SkyFactors map(double meanUncertainty, SigmaModel sigma, double unseenMeters) {
    return narrow.tabulate(
        (azimuthDeg, elevationDeg) -> {
          double fitted =
              likeliest(azimuthDeg, elevationDeg)
                  * uncertainty(azimuthDeg, elevationDeg)
                  / meanUncertainty;
          double unseen =
              Math.exp(-narrow.samples(azimuthDeg, elevationDeg) / UNSEEN_DECAY_SAMPLES);
          double added = unseenMeters / (sigma.rms().metersAt(elevationDeg) * sigma.margin());
          return Math.sqrt(fitted * fitted + unseen * added * added);
        });
  }
}
