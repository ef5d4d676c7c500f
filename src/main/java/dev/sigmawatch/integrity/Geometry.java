package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import org.jspecify.annotations.Nullable;

/**
 * Weighted least squares in east, north and up with one clock per constellation (equations 9 to
 * 13).
 *
 * <p>Each clock is eliminated by centring its constellation's rows on their weighted mean. That
 * leaves a 3 by 3 system, which is solved in closed form because it runs for every epoch.
 */
public final class Geometry {
  private static final int AXES = 3;
  private static final int RANGE = 3;

  /** The determinant, over the cube of the trace, below which the directions fix no position. */
  private static final double SINGULAR = 1e-13;

  /** Weighted products of the rows (east, north, up, range error). */
  private final double[][] products = new double[AXES][AXES + 1];

  private final double[][] sums = new double[Constellation.COUNT][AXES + 1];
  private final double[] weights = new double[Constellation.COUNT];
  private final double[] row = new double[AXES + 1];
  private int redundancy = -AXES;

  /** A position error. */
  public record PositionError(double verticalMeters, double horizontalMeters) {}

  /** Adds a satellite. Its range error matters to {@link #error} alone. */
  public void add(
      Constellation constellation, LookAngles angles, double sigmaMeters, double rangeErrorMeters) {
    row[0] = -angles.east();
    row[1] = -angles.north();
    row[2] = -angles.up();
    row[RANGE] = rangeErrorMeters;
    double weight = 1 / (sigmaMeters * sigmaMeters);
    int clock = constellation.index();
    redundancy += weights[clock] == 0 ? 0 : 1;
    weights[clock] += weight;
    for (int column = 0; column <= RANGE; column++) {
      sums[clock][column] += weight * row[column];
      for (int axis = 0; axis < AXES; axis++) {
        products[axis][column] += weight * row[axis] * row[column];
      }
    }
  }

  /**
   * Null when the satellites fix no position. The horizontal level uses the sum of both variances,
   * which bounds the radial error of any ellipse at the tail probability of one coordinate.
   */
  public @Nullable ProtectionLevels levels(double faultFreeMultiplier) {
    double[][] covariance = covariance();
    if (covariance == null) {
      return null;
    }
    return new ProtectionLevels(
        faultFreeMultiplier * Math.sqrt(covariance[2][2]),
        faultFreeMultiplier * Math.sqrt(covariance[0][0] + covariance[1][1]));
  }

  /**
   * The size of the position error that the range errors cause; null when the satellites fix no
   * position.
   */
  public @Nullable PositionError error() {
    double[][] covariance = covariance();
    if (covariance == null) {
      return null;
    }
    double[] meters = new double[AXES];
    for (int axis = 0; axis < AXES; axis++) {
      for (int other = 0; other < AXES; other++) {
        meters[axis] += covariance[axis][other] * centred(other, RANGE);
      }
    }
    return new PositionError(Math.abs(meters[2]), Math.hypot(meters[0], meters[1]));
  }

  private double centred(int axis, int column) {
    double product = products[axis][column];
    for (int clock = 0; clock < weights.length; clock++) {
      if (weights[clock] > 0) {
        product -= sums[clock][axis] * sums[clock][column] / weights[clock];
      }
    }
    return product;
  }

  private double @Nullable [][] covariance() {
    if (redundancy < 0) {
      return null;
    }
    double[][] normal = new double[AXES][AXES];
    for (int i = 0; i < AXES; i++) {
      for (int j = 0; j < AXES; j++) {
        normal[i][j] = centred(i, j);
      }
    }
    double determinant = 0;
    double trace = 0;
    for (int i = 0; i < AXES; i++) {
      determinant += normal[0][i] * cofactor(normal, 0, i);
      trace += products[i][i];
    }
    if (!(determinant > SINGULAR * trace * trace * trace)) {
      return null;
    }
    double[][] inverse = new double[AXES][AXES];
    for (int i = 0; i < AXES; i++) {
      for (int j = 0; j < AXES; j++) {
        inverse[i][j] = cofactor(normal, i, j) / determinant;
      }
    }
    return inverse;
  }

  private static double cofactor(double[][] matrix, int i, int j) {
    double[] next = matrix[(i + 1) % AXES];
    double[] last = matrix[(i + 2) % AXES];
    return next[(j + 1) % AXES] * last[(j + 2) % AXES]
        - next[(j + 2) % AXES] * last[(j + 1) % AXES];
  }
}
