package dev.sigmawatch.calibration;

import dev.sigmawatch.calibration.TrackResiduals.Use;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.Polyline;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.noise.SignalFactor;
import dev.sigmawatch.noise.SiteFactors;
import dev.sigmawatch.noise.SkyFactors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * Fits all that a sigma depends on to the variances that a pair's tracks last measured. The parts
 * depend on each other, so each round fits one after another against the latest of the rest.
 */
final class SigmaFit {
  /** A point that was left out counts in the sky map as no more than this many trial sigmas. */
  private static final double LEFT_OUT_SIGMAS = 4;

  /** With less of its samples in the other folds, a satellite's factor is not held out. */
  private static final double KNOWN_SHARE = 1 / 3.0;

  private final List<TrackResiduals> tracks;
  private final Folds folds;
  private final SignalFactor[] signals = {SignalFactor.NONE, SignalFactor.NONE};
  private SigmaModel known = new SigmaModel(CurveFit.defaultCurve(), Map.of(), 1, 1);
  private ElevationCurve curve = known.rms();

  SigmaFit(List<TrackResiduals> tracks, Folds folds) {
    this.tracks = tracks;
    this.folds = folds;
  }

  /**
   * One round. It leaves each point with the trial sigma of a fit that did not see the point's
   * fold, and returns the fit to all the data.
   */
  SkyFit round() {
    curve = fitCurve();
    for (int signal = 0; signal < signals.length; signal++) {
      signals[signal] = fitSignal(signal);
    }
    List<float[]> ratios = new ArrayList<>();
    tracks.forEach(one -> ratios.add(resetTrialSigmas(one)));
    SkyFit whole = new SkyFit(tracks, ratios, curve, SkyFit.NO_FOLD);
    known = whole.factors().likeliest();
    for (int fold = 0; fold < folds.count(); fold++) {
      SkyFit rest = new SkyFit(tracks, ratios, curve, fold);
      holdOut(fold, rest.factors().isEmpty() ? whole : rest, whole.factors());
    }
    return whole;
  }

  /** The elevation curve of the last round; before the first, the default. */
  ElevationCurve curve() {
    return curve;
  }

  SiteFactors site(SkyFactors sky) {
    return new SiteFactors(sky, signals[0], signals[1]);
  }

  private ElevationCurve fitCurve() {
    CurveFit fit = new CurveFit();
    for (TrackResiduals one : tracks) {
      double own = known.factor(one.satellite);
      for (int i = 0; i < one.size(); i++) {
        if (one.counts(i)) {
          double rest = own * signalFactor(one, i, 0) * signalFactor(one, i, 1);
          fit.add(one.track.elevationDeg(i), one.square[i] / (rest * rest), one.weight[i]);
        }
      }
    }
    return fit.curve();
  }

  private SignalFactor fitSignal(int signal) {
    SortedMap<Double, Double> usual = SignalFit.usual(tracks, signal);
    if (usual.isEmpty()) {
      return SignalFactor.NONE;
    }
    SignalFit fit = new SignalFit(new Polyline(usual));
    for (TrackResiduals one : tracks) {
      double own = known.factor(one.satellite);
      for (int i = 0; i < one.size(); i++) {
        if (one.counts(i)) {
          double elevationDeg = one.track.elevationDeg(i);
          double rest = own * curve.metersAt(elevationDeg) * signalFactor(one, i, 1 - signal);
          fit.add(
              one.track.cn0DbHz(i, signal),
              elevationDeg,
              one.square[i] / (rest * rest),
              one.weight[i]);
        }
      }
    }
    return fit.factor();
  }

  private double signalFactor(TrackResiduals one, int point, int signal) {
    return signals[signal].at(one.track.cn0DbHz(point, signal), one.track.elevationDeg(point));
  }

  /**
   * Sets the trial sigmas to the curve and C/N0 factors, and returns each point's variance over its
   * trial variance.
   */
  private float[] resetTrialSigmas(TrackResiduals one) {
    float[] ratios = new float[one.size()];
    for (int i = 0; i < one.size(); i++) {
      double most = LEFT_OUT_SIGMAS * one.sigmaMeters[i];
      double square = one.use[i] == Use.ALL ? one.square[i] : Math.min(one.square[i], most * most);
      double meters =
          curve.metersAt(one.track.elevationDeg(i))
              * signalFactor(one, i, 0)
              * signalFactor(one, i, 1);
      one.sigmaMeters[i] = (float) meters;
      ratios[i] = (float) (square / (meters * meters));
    }
    return ratios;
  }

  private void holdOut(int fold, SkyFit rest, FactorFit all) {
    double level = rest.factors().typicalLevel();
    SigmaModel others = rest.factors().cautious(1);
    SigmaModel whole = all.cautious(all.typicalLevel() / level);
    for (TrackResiduals one : tracks) {
      // A held-out pass represents later passes of a calibrated satellite. If the other folds hold
      // under a third of its samples, the factor comes from all the data, because the model has a
      // separate factor for satellites that calibration did not see.
      double own =
          rest.factors().samples(one.satellite) >= KNOWN_SHARE * all.samples(one.satellite)
              ? others.factor(one.satellite)
              : whole.factor(one.satellite) * whole.margin();
      for (int i = 0; i < one.size(); i++) {
        if (one.fold[i] == fold) {
          double azimuthDeg = one.track.azimuthDeg(i);
          double elevationDeg = one.track.elevationDeg(i);
          one.sigmaMeters[i] *= (float) (level * rest.likeliest(azimuthDeg, elevationDeg));
          one.factor[i] = (float) (own * rest.uncertainty(azimuthDeg, elevationDeg));
        }
      }
    }
  }
}
