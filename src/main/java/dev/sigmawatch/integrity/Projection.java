package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.Projection.LevelAxis.Direction;
import java.util.Arrays;
import java.util.List;

/**
 * How range errors become position errors: weighted least squares in east, north and up with one
 * clock per constellation (equations 9 to 13). Add the satellites, call {@link #solve}, then read
 * the results.
 *
 * <p>Each clock is eliminated by centring its constellation's rows on their weighted mean. That
 * leaves a 3 by 3 system, which is solved in closed form and in reused arrays because it runs for
 * every epoch.
 */
final class Projection {
  private static final int AXES = 3;
  private static final int USUAL_SIZE = 32;

  private final double[][] normal = new double[AXES][AXES];
  private final double[][] covariance = new double[AXES][AXES];
  private final double[] rowSums = new double[Constellation.COUNT * AXES];
  private final double[] meanRows = new double[Constellation.COUNT * AXES];
  private final double[] clockWeights = new double[Constellation.COUNT];
  private double[] rows = new double[USUAL_SIZE * AXES];
  private double[] weights = new double[USUAL_SIZE];
  private int[] clocks = new int[USUAL_SIZE];
  private double[] gains = new double[0];
  private int size;

  /** Forgets the satellites. */
  void clear() {
    size = 0;
  }

  /** Adds a satellite, and returns its index. */
  int add(Constellation constellation, LookAngles angles, double sigmaMeters) {
    if (size == weights.length) {
      rows = Arrays.copyOf(rows, 2 * rows.length);
      weights = Arrays.copyOf(weights, 2 * size);
      clocks = Arrays.copyOf(clocks, 2 * size);
    }
    rows[AXES * size] = -angles.east();
    rows[AXES * size + 1] = -angles.north();
    rows[AXES * size + 2] = -angles.up();
    weights[size] = 1 / (sigmaMeters * sigmaMeters);
    clocks[size] = constellation.index();
    return size++;
  }

  int size() {
    return size;
  }

  /** False when the satellites fix no position, in which case no result is valid. */
  boolean solve() {
    int redundancy = accumulate();
    double trace = normal[0][0] + normal[1][1] + normal[2][2];
    for (int clock = 0; clock < clockWeights.length; clock++) {
      for (int i = 0; i < AXES && clockWeights[clock] > 0; i++) {
        meanRows[AXES * clock + i] = rowSums[AXES * clock + i] / clockWeights[clock];
        for (int j = 0; j < AXES; j++) {
          normal[i][j] -=
              rowSums[AXES * clock + i] * rowSums[AXES * clock + j] / clockWeights[clock];
        }
      }
    }
    return redundancy >= 0 && Matrix3.invert(normal, trace, covariance);
  }

  /** Sums the weighted rows and their products, and returns the satellites beyond the unknowns. */
  private int accumulate() {
    Arrays.fill(clockWeights, 0);
    Arrays.fill(rowSums, 0);
    int redundancy = -AXES;
    for (int i = 0; i < AXES; i++) {
      double east = 0;
      double north = 0;
      double up = 0;
      for (int index = 0; index < size; index++) {
        int row = AXES * index;
        double weighted = weights[index] * rows[row + i];
        rowSums[AXES * clocks[index] + i] += weighted;
        east += weighted * rows[row];
        north += weighted * rows[row + 1];
        up += weighted * rows[row + 2];
      }
      normal[i][0] = east;
      normal[i][1] = north;
      normal[i][2] = up;
    }
    for (int index = 0; index < size; index++) {
      redundancy += clockWeights[clocks[index]] == 0 ? 0 : 1;
      clockWeights[clocks[index]] += weights[index];
    }
    return redundancy;
  }

  /** The sigma of the position error on an axis, under the sigmas that were added. */
  double sigmaMeters(LevelAxis axis) {
    double variance = 0;
    for (Direction direction : axis.directions()) {
      variance +=
          direction.east() * covariance(direction, 0)
              + direction.north() * covariance(direction, 1)
              + direction.up() * covariance(direction, 2);
    }
    return Math.sqrt(variance);
  }

  /** The size of the position error on an axis that these range errors cause, by index. */
  double errorMeters(LevelAxis axis, double[] rangeErrorsMeters) {
    double squares = 0;
    for (Direction direction : axis.directions()) {
      double[] along = gains(direction);
      double meters = 0;
      for (int index = 0; index < size; index++) {
        meters += along[index] * rangeErrorsMeters[index];
      }
      squares += meters * meters;
    }
    return Math.sqrt(squares);
  }

  /**
   * By index, the metres of position error in a direction for each metre of a satellite's range
   * error. The array is overwritten by the next call.
   */
  double[] gains(Direction direction) {
    if (gains.length < size) {
      gains = new double[weights.length];
    }
    double east = covariance(direction, 0);
    double north = covariance(direction, 1);
    double up = covariance(direction, 2);
    for (int index = 0; index < size; index++) {
      gains[index] =
          (east * centred(index, 0) + north * centred(index, 1) + up * centred(index, 2))
              * weights[index];
    }
    return gains;
  }

  /** Gives the metres by which one satellite's fitted range moves for a metre on each range. */
  void influencesOn(int fitted, double[] influences) {
    Direction row = new Direction(centred(fitted, 0), centred(fitted, 1), centred(fitted, 2));
    double[] along = gains(row);
    int clock = clocks[fitted];
    for (int index = 0; index < size; index++) {
      double throughClock = clocks[index] == clock ? weights[index] / clockWeights[clock] : 0;
      influences[index] = along[index] + throughClock;
    }
  }

  boolean isAloneOnClock(int index) {
    return weights[index] == clockWeights[clocks[index]];
  }

  double weight(int index) {
    return weights[index];
  }

  private double centred(int index, int axis) {
    return rows[AXES * index + axis] - meanRows[AXES * clocks[index] + axis];
  }

  private double covariance(Direction direction, int axis) {
    return direction.east() * covariance[0][axis]
        + direction.north() * covariance[1][axis]
        + direction.up() * covariance[2][axis];
  }

  /**
   * What a protection level bounds: the error along one direction, or the radial error in the plane
   * of two. The sum of the two variances bounds the radial error of any ellipse at the tail
   * probability of one coordinate.
   */
  record LevelAxis(List<Direction> directions) {
    static final LevelAxis VERTICAL = new LevelAxis(List.of(new Direction(0, 0, 1)));
    static final LevelAxis HORIZONTAL =
        new LevelAxis(List.of(new Direction(1, 0, 0), new Direction(0, 1, 0)));

    /** The weights of the east, north and up errors. */
    record Direction(double east, double north, double up) {}
  }
}
