package dev.sigmawatch.integrity;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import java.util.ArrayList;
import java.util.List;

/**
 * How far a fixed antenna is from the place that its ranges were predicted for, in east, north and
 * up. A Kalman filter with a memory of hours, so that a satellite that drifts cannot take it along.
 */
@Internal
public final class AntennaOffset {
  private static final int AXES = 3;

  /** Before any range has been seen. */
  private static final double PRIOR_SIGMA_METERS = 100;

  /** The variance that is forgotten in a second, which gives a memory of about ten hours. */
  private static final double DRIFT_SQUARE_METERS_PER_SECOND = 2e-6;

  /** A range that the others contradict by this many sigmas is left out of a fit. */
  private static final double OUTLIER_SIGMAS = 4;

  /** Nothing is known. */
  public static final AntennaOffset UNKNOWN =
      new AntennaOffset(new double[AXES], diagonal(PRIOR_SIGMA_METERS * PRIOR_SIGMA_METERS), 0);

  private final double[] meters;
  private final double[][] covariance;
  private final int outliers;

  /** A measured range less the predicted one. It still holds its constellation's clock. */
  @Internal
  public record Misfit(
      Constellation constellation, LookAngles angles, double meters, double sigmaMeters) {}

  /** A misfit and its direction, both less the weighted mean of its constellation. */
  @SuppressWarnings("ArrayRecordComponent") // Rows are neither compared nor shared.
  private record Row(double[] direction, double meters, double weight, double share) {}

  private AntennaOffset(double[] meters, double[][] covariance, int outliers) {
    this.meters = meters;
    this.covariance = covariance;
    this.outliers = outliers;
  }

  /** This estimate, so much later, joined with the ranges of an epoch that agree. */
  public AntennaOffset with(List<Misfit> misfits, double secondsLater) {
    double[][] aged = diagonal(DRIFT_SQUARE_METERS_PER_SECOND * secondsLater);
    for (int i = 0; i < AXES; i++) {
      addScaled(aged[i], covariance[i], 1);
    }
    double[][] prior = inverse(aged);
    List<Misfit> kept = new ArrayList<>(misfits);
    while (true) {
      List<Row> rows = centred(kept);
      AntennaOffset fit = fit(prior, rows, misfits.size() - kept.size());
      int worst = fit.worstOutlier(rows);
      if (worst < 0) {
        return fit;
      }
      kept.remove(worst);
    }
  }

  private AntennaOffset fit(double[][] prior, List<Row> rows, int leftOut) {
    double[][] normal = new double[AXES][];
    double[] right = new double[AXES];
    for (int i = 0; i < AXES; i++) {
      normal[i] = prior[i].clone();
      right[i] = dot(prior[i], meters);
      for (Row row : rows) {
        addScaled(normal[i], row.direction, row.weight * row.direction[i]);
        right[i] += row.weight * row.direction[i] * row.meters;
      }
    }
    double[][] solved = inverse(normal);
    return new AntennaOffset(times(solved, right), solved, leftOut);
  }

  /** Each residual is scaled by its own sigma, since a bad range pulls the fit toward itself. */
  private int worstOutlier(List<Row> rows) {
    int worst = -1;
    double worstSigmas = OUTLIER_SIGMAS;
    for (int index = 0; index < rows.size(); index++) {
      Row row = rows.get(index);
      double variance =
          (1 - row.share) / row.weight - dot(row.direction, times(covariance, row.direction));
      double sigmas =
          variance * row.weight < 1e-6
              ? 0
              : Math.abs(row.meters - dot(row.direction, meters)) / Math.sqrt(variance);
      if (sigmas > worstSigmas) {
        worst = index;
        worstSigmas = sigmas;
      }
    }
    return worst;
  }

  private static List<Row> centred(List<Misfit> misfits) {
    double[] weights = new double[Constellation.COUNT];
    double[] sums = new double[Constellation.COUNT];
    double[][] directions = new double[Constellation.COUNT][AXES];
    for (Misfit misfit : misfits) {
      int clock = misfit.constellation.index();
      weights[clock] += weight(misfit);
      sums[clock] += weight(misfit) * misfit.meters;
      addScaled(directions[clock], away(misfit.angles), weight(misfit));
    }
    List<Row> rows = new ArrayList<>(misfits.size());
    for (Misfit misfit : misfits) {
      int clock = misfit.constellation.index();
      double[] direction = away(misfit.angles);
      addScaled(direction, directions[clock], -1 / weights[clock]);
      double meters = misfit.meters - sums[clock] / weights[clock];
      rows.add(new Row(direction, meters, weight(misfit), weight(misfit) / weights[clock]));
    }
    return rows;
  }

  /** The ranges that the last fit left out. */
  public int outliers() {
    return outliers;
  }

  public double eastMeters() {
    return meters[0];
  }

  public double northMeters() {
    return meters[1];
  }

  public double upMeters() {
    return meters[2];
  }

  /** The root of the sum of the three variances. */
  public double sigmaMeters() {
    return Math.sqrt(covariance[0][0] + covariance[1][1] + covariance[2][2]);
  }

  /** What the offset adds to the range in a direction. */
  public double rangeMeters(LookAngles angles) {
    return -(angles.east() * meters[0] + angles.north() * meters[1] + angles.up() * meters[2]);
  }

  /** The variance of the offset along a vector. */
  public double variance(double east, double north, double up) {
    double[][] c = covariance;
    return east * (east * c[0][0] + 2 * (north * c[0][1] + up * c[0][2]))
        + north * (north * c[1][1] + 2 * up * c[1][2])
        + up * up * c[2][2];
  }

  private static double weight(Misfit misfit) {
    return 1 / (misfit.sigmaMeters * misfit.sigmaMeters);
  }

  private static double[] away(LookAngles angles) {
    return new double[] {-angles.east(), -angles.north(), -angles.up()};
  }

  /** The prior keeps every matrix here regular. */
  private static double[][] inverse(double[][] matrix) {
    double[][] inverse = new double[AXES][AXES];
    Matrix3.invert(matrix, 0, inverse);
    return inverse;
  }

  private static double[][] diagonal(double value) {
    return new double[][] {{value, 0, 0}, {0, value, 0}, {0, 0, value}};
  }

  private static double[] times(double[][] matrix, double[] vector) {
    return new double[] {dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector)};
  }

  private static double dot(double[] one, double[] other) {
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2];
  }

  private static void addScaled(double[] sum, double[] vector, double factor) {
    for (int i = 0; i < AXES; i++) {
      sum[i] += factor * vector[i];
    }
  }
}
