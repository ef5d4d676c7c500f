package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import java.util.Arrays;

/** The errors of the usable satellites at one epoch, from which the level on any axis follows. */
final class ErrorBudget {
  /** Below this redundancy number, the other satellites fix no position without the satellite. */
  private static final double LEAST_REDUNDANCY = 1e-9;

  private final Projection projection = new Projection();
  private final IndependentErrors rest = new IndependentErrors();
  private final IndependentErrors change = new IndependentErrors();
  private boolean solved;
  private boolean fixesPosition;

  /** Independent range errors with variances of their own, and what they do to the solution. */
  private final class IndependentErrors {
    private double[] variances = new double[0];
    private boolean any;
    private final Matrix3 covariance = new Matrix3();

    /** By constellation, the covariance of the position with the mean of its ranges. */
    private final Vector3[] withMeans = new Vector3[Constellation.COUNT];

    private final double[] meanVariances = new double[Constellation.COUNT];

    IndependentErrors() {
      Arrays.setAll(withMeans, unused -> new Vector3());
    }

    void set(int index, double variance) {
      if (index == variances.length) {
        variances = Arrays.copyOf(variances, index + 8);
      }
      variances[index] = variance;
      any = variance != 0 || (any && index > 0);
    }

    void project() {
      covariance.setDiagonal(0);
      for (int clock = 0; clock < withMeans.length; clock++) {
        withMeans[clock].clear();
        meanVariances[clock] = 0;
      }
      for (int index = 0; any && index < projection.size(); index++) {
        Projection.Row row = projection.row(index);
        double weighted = variances[index] * row.weight * row.weight;
        double ofMean = 1 / projection.clockOf(row).weight;
        covariance.addSquare(weighted, row.response);
        withMeans[row.clock].add(weighted * ofMean, row.response);
        meanVariances[row.clock] += weighted * ofMean * ofMean;
      }
    }

    /** The variance of the error in a direction, less {@code factor} times one range's residual. */
    double varianceLess(Vector3 direction, double factor, int index) {
      if (!any) {
        return 0;
      }
      Projection.Row row = projection.row(index);
      Vector3 withMean = withMeans[row.clock];
      double withResidual =
          variances[index] * row.weight * row.response.dot(direction)
              - covariance.between(direction, row.centred)
              - withMean.dot(direction);
      double ofResidual =
          variances[index] * (2 * row.redundancy() - 1)
              + covariance.between(row.centred, row.centred)
              + 2 * withMean.dot(row.centred)
              + meanVariances[row.clock];
      double whole = covariance.between(direction, direction);
      return Math.max(0, whole - 2 * factor * withResidual + factor * factor * ofResidual);
    }
  }

  /** Forgets the satellites, for the next epoch. */
  void clear() {
    projection.clear();
    solved = false;
  }

  /**
   * Adds a satellite. The variances are inflated ones.
   *
   * @param variance of its whole range error
   * @param measuredMeters the part of that error which was measured at this epoch
   * @param restVariance of the part that was not measured
   * @param changeVariance of the change in the measured part until the time of the level
   */
  void add(
      Constellation constellation,
      LookAngles angles,
      double variance,
      double measuredMeters,
      double restVariance,
      double changeVariance) {
    rest.set(projection.size(), restVariance);
    change.set(projection.size(), changeVariance);
    projection.add(constellation.index(), angles, measuredMeters, variance);
  }

  /**
   * False when the satellites fix no position, and so give no level. Only the first call after
   * {@link #clear} does any work.
   */
  boolean solve() {
    if (!solved) {
      solved = true;
      fixesPosition = projection.solve(0);
      rest.project();
      change.project();
    }
    return fixesPosition;
  }

  /** Call {@link #solve} first. */
  double levelMeters(LevelAxis axis, double faultFreeMultiplier) {
    return level(
        faultFreeMultiplier,
        axis.variance(projection.covariance),
        axis.sizeMeters(projection.position),
        axis.variance(change.covariance),
        axis.variance(rest.covariance));
  }

  /**
   * The position error that was measured, plus one sigma of its change and a bound on the rest, or
   * the paper's level (equation 13) if that is higher.
   */
  private static double level(
      double multiplier,
      double variance,
      double measuredMeters,
      double changeVariance,
      double restVariance) {
    return Math.max(
        multiplier * Math.sqrt(variance),
        measuredMeters + Math.sqrt(changeVariance) + multiplier * Math.sqrt(restVariance));
  }

  /**
   * The highest level in one direction over the sets that lack one satellite; NaN if one of them
   * fixes no position. Leaving a satellite out takes a multiple of its residual off the position,
   * so no set is solved again.
   */
  double levelLackingOneMeters(Vector3 direction, double faultFreeMultiplier) {
    double variance = projection.covariance.between(direction, direction);
    double measuredMeters = projection.position.dot(direction);
    double highest = 0;
    for (int index = 0; index < projection.size(); index++) {
      Projection.Row row = projection.row(index);
      // The only satellite of its constellation affects only that clock, not the position.
      if (projection.clockOf(row).ranges == 1) {
        continue;
      }
      if (row.redundancy() < LEAST_REDUNDANCY) {
        return Double.NaN;
      }
      double response = row.response.dot(direction);
      double factor = row.weight * response / row.redundancy();
      double level =
          level(
              faultFreeMultiplier,
              variance + factor * response,
              Math.abs(measuredMeters - factor * row.residualMeters),
              change.varianceLess(direction, factor, index),
              rest.varianceLess(direction, factor, index));
      highest = Math.max(highest, level);
    }
    return highest;
  }

  /** The position error that other range errors cause, given in the order of adding. */
  Vector3 positionError(double[] rangeErrorsMeters) {
    Vector3 error = new Vector3();
    for (int index = 0; index < projection.size(); index++) {
      Projection.Row row = projection.row(index);
      error.add(row.weight * rangeErrorsMeters[index], row.response);
    }
    return error;
  }
}
