package dev.sigmawatch.calibration;

import dev.sigmawatch.noise.Polyline;
import dev.sigmawatch.noise.SignalFactor;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/**
 * Fits the variance against one signal's C/N0 less its usual value: a power law by maximum
 * likelihood, adjusted locally toward the data where there is enough. Outside the data the power
 * law is extrapolated.
 */
final class SignalFit {
  private static final int ELEVATION_STEP_DEG = 5;
  private static final int STEP_DB = 2;
  private static final int WEAKEST_DB = -40;
  private static final int STRONGEST_DB = 4;
  private static final int KNOTS = (STRONGEST_DB - WEAKEST_DB) / STEP_DB + 1;

  /**
   * The steepest slope allowed: that of thermal noise, whose variance is inversely proportional to
   * the signal power.
   */
  private static final double STEEPEST_LOG_PER_DB = Math.log(10) / 10;

  private static final int SLOPES = 40;

  /** With this many samples near a knot, the factor goes half way from the law to them. */
  private static final double BEND_SAMPLES = 20;

  /** A signal is far below anything calibrated when it has a quarter of the least power seen. */
  private static final int FAR_DB = 6;

  /** Satellites differ, and change their power, by nearly this much without any fault. */
  private static final int ALWAYS_COVERED_DB = 12;

  private final Polyline usualDbHz;
  private final double[] ratios = new double[KNOTS];
  private final double[] weights = new double[KNOTS];
  private double weakestDb;

  SignalFit(Polyline usualDbHz) {
    this.usualDbHz = usualDbHz;
  }

  /** The mean C/N0 of the pair's signal 0 or 1 against elevation; empty if it has none. */
  static SortedMap<Double, Double> usual(List<TrackResiduals> tracks, int signal) {
    double[] sums = new double[90 / ELEVATION_STEP_DEG + 1];
    double[] counts = new double[sums.length];
    for (TrackResiduals one : tracks) {
      for (int i = 0; i < one.size(); i++) {
        double dbHz = one.track.cn0DbHz(i, signal);
        if (one.use[i] == TrackResiduals.Use.ALL && !Double.isNaN(dbHz)) {
          share(one.track.elevationDeg(i) / ELEVATION_STEP_DEG, dbHz, 1, sums, counts);
        }
      }
    }
    SortedMap<Double, Double> knots = new TreeMap<>();
    for (int knot = 0; knot < sums.length; knot++) {
      if (counts[knot] >= BEND_SAMPLES) {
        knots.put((double) knot * ELEVATION_STEP_DEG, sums[knot] / counts[knot]);
      }
    }
    return knots;
  }

  /** Shares a value between the two knots around a place. */
  private static void share(
      double place, double value, double weight, double[] sums, double[] weights) {
    double within = Math.max(0, Math.min(sums.length - 1, place));
    int below = Math.min((int) within, sums.length - 2);
    double upper = weight * (within - below);
    sums[below] += (weight - upper) * value;
    weights[below] += weight - upper;
    sums[below + 1] += upper * value;
    weights[below + 1] += upper;
  }

  /** Adds the ratio of a measured variance to the variance that the rest of the model gives. */
  void add(double cn0DbHz, double elevationDeg, double ratio, double samples) {
    if (!Double.isNaN(cn0DbHz)) {
      double db = cn0DbHz - usualDbHz.at(elevationDeg);
      weakestDb = Math.min(weakestDb, db);
      share((db - WEAKEST_DB) / STEP_DB, ratio, samples, ratios, weights);
    }
  }

  SignalFactor factor() {
    double samples = meanOver(knot -> 1, weights, 1);
    if (samples < BEND_SAMPLES) {
      return SignalFactor.NONE;
    }
    double slope = 0;
    for (int step = 1; step <= SLOPES; step++) {
      double trial = STEEPEST_LOG_PER_DB * step / SLOPES;
      slope = deviance(trial, samples) < deviance(slope, samples) ? trial : slope;
    }
    double scale = scale(slope, samples);
    double[] variances = new double[KNOTS];
    double stronger = 0;
    for (int knot = KNOTS - 1; knot >= 0; knot--) {
      double law = scale * Math.exp(-slope * db(knot));
      // A weaker signal never gets a smaller sigma.
      stronger =
          Math.max(stronger, (ratios[knot] + BEND_SAMPLES * law) / (weights[knot] + BEND_SAMPLES));
      variances[knot] = stronger;
    }
    double mean = meanOver(knot -> variances[knot], weights, samples);
    if (!(mean > 0)) {
      return SignalFactor.NONE;
    }
    double leastDb = Math.min(-ALWAYS_COVERED_DB, Math.floor(weakestDb) - FAR_DB);
    SortedMap<Double, Double> knots = new TreeMap<>();
    for (int knot = 0; knot < KNOTS; knot++) {
      if (db(knot) > leastDb - STEP_DB) {
        // Within the limits of the file.
        knots.put(db(knot), Math.max(0.01, Math.min(100, Math.sqrt(variances[knot] / mean))));
      }
    }
    return new SignalFactor(usualDbHz, new Polyline(knots), leastDb);
  }

  /** Twice the negative log likelihood, with a prior that keeps a C/N0 that never varies flat. */
  private double deviance(double slope, double samples) {
    return samples * Math.log(scale(slope, samples))
        - slope * meanOver(SignalFit::db, weights, 1)
        + Math.pow(2 * slope / STEEPEST_LOG_PER_DB, 2);
  }

  private double scale(double slope, double samples) {
    return meanOver(knot -> Math.exp(slope * db(knot)), ratios, samples);
  }

  private static double meanOver(IntToDoubleFunction value, double[] weights, double total) {
    double sum = 0;
    for (int knot = 0; knot < KNOTS; knot++) {
      sum += weights[knot] * value.applyAsDouble(knot);
    }
    return sum / total;
  }

  private static double db(int knot) {
    return WEAKEST_DB + knot * STEP_DB;
  }
}
