package dev.sigmawatch.calibration;

import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.NoiseModel;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Fits noise against elevation: c·(1 + rise·exp(−elevation / decay)) by maximum likelihood, then
 * adjusted locally toward the data wherever there is enough of it.
 */
final class CurveFit {
  /** The least noise that a model may hold, which keeps noiseless input from dividing by zero. */
  static final double FLOOR_METERS = 0.001;

  private static final int DEGREES = 90;
  private static final int KNOT_STEP_DEG = 5;
  private static final double[] RISES = {0, 0.3, 0.6, 1, 1.5, 2.2, 3.2, 4.5, 6.5, 9, 13, 20};
  private static final double[] DECAYS_DEG = {8, 12, 18, 27, 40};

  /** The default curve's shape, which is the prior when data is scarce. */
  private static final Shape USUAL = new Shape(4.5, 18);

  private static final double BEND_WIDTH_DEG = 3.5;

  /** With this many samples near a knot, the curve goes half way to them. */
  private static final double BEND_SAMPLES = 40;

  private final double[] weights = new double[DEGREES];
  private final double[] squares = new double[DEGREES];

  private record Shape(double rise, double decayDeg) {
    double at(double elevationDeg) {
      return 1 + rise * Math.exp(-elevationDeg / decayDeg);
    }

    /** Twice the negative logarithm of a weak prior around {@link #USUAL}. */
    double priorPenalty() {
      return Math.pow(Math.log((1 + rise) / (1 + USUAL.rise)), 2) * 2
          + Math.pow(Math.log(decayDeg / USUAL.decayDeg), 2) * 4;
    }
  }

  /** The default curve at every ten degrees, for a fit to start from. */
  static ElevationCurve defaultCurve() {
    SortedMap<Double, Double> knots = new TreeMap<>();
    for (int knot = 5; knot < DEGREES; knot += 10) {
      knots.put((double) knot, NoiseModel.defaultSigmaMeters(knot));
    }
    return ElevationCurve.of(knots);
  }

  /** Adds a variance estimate, scaled to a satellite factor of one. */
  void add(double elevationDeg, double squareMeters, double samples) {
    int degree = (int) Math.max(0, Math.min(DEGREES - 1, elevationDeg));
    weights[degree] += samples;
    squares[degree] += samples * squareMeters;
  }

  ElevationCurve curve() {
    return adjusted(bestShape());
  }

  private Shape bestShape() {
    Shape best = USUAL;
    for (double rise : RISES) {
      for (double decayDeg : DECAYS_DEG) {
        Shape shape = new Shape(rise, decayDeg);
        best = deviance(shape) < deviance(best) ? shape : best;
      }
    }
    return best;
  }

  private double deviance(Shape shape) {
    double scale = scaleMeters(shape);
    double sum = shape.priorPenalty();
    for (int degree = 0; degree < DEGREES; degree++) {
      sum += 2 * weights[degree] * Math.log(scale * shape.at(degree + 0.5));
    }
    return sum;
  }

  private double scaleMeters(Shape shape) {
    double sum = 0;
    double weight = 0;
    for (int degree = 0; degree < DEGREES; degree++) {
      sum += squares[degree] / Math.pow(shape.at(degree + 0.5), 2);
      weight += weights[degree];
    }
    return Math.max(FLOOR_METERS, Math.sqrt(sum / weight));
  }

  private ElevationCurve adjusted(Shape shape) {
    double scale = scaleMeters(shape);
    SortedMap<Double, Double> knots = new TreeMap<>();
    for (int knot = KNOT_STEP_DEG; knot <= DEGREES; knot += KNOT_STEP_DEG) {
      double sum = BEND_SAMPLES;
      double weight = BEND_SAMPLES;
      for (int degree = 0; degree < DEGREES; degree++) {
        double nearness = Math.exp(-0.5 * Math.pow((degree + 0.5 - knot) / BEND_WIDTH_DEG, 2));
        sum += nearness * squares[degree] / Math.pow(scale * shape.at(degree + 0.5), 2);
        weight += nearness * weights[degree];
      }
      knots.put(
          (double) knot, Math.max(FLOOR_METERS, scale * shape.at(knot) * Math.sqrt(sum / weight)));
    }
    return ElevationCurve.of(knots);
  }
}
