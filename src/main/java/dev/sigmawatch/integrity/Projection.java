package dev.sigmawatch.integrity;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.LevelAxis.Direction;
import java.util.Arrays;

/**
 * How range errors become position errors: weighted least squares in east, north and up with one
 * clock per constellation (equations 9 to 13). Add the satellites, {@link #solve}, then ask.
 *
 * <p>Each clock is eliminated by centring its constellation's rows on their weighted mean. That
 * leaves a 3 by 3 system, which is solved in closed form and in reused arrays because it runs for
 * every epoch.
 */
@Internal
public final class Projection {
  private static final int AXES = 3;

  private final double[][] normal = new double[AXES][AXES];
  private final double[][] covariance = new double[AXES][AXES];
  private final double[][] rowSums = new double[Constellation.COUNT][AXES];
  private final double[] clockWeights = new double[Constellation.COUNT];
  private double[] rows = new double[8 * AXES];
  private double[] weights = new double[8];
  private int[] clocks = new int[8];
  private int size;

  /** Forgets the satellites. */
  public void clear() {
    size = 0;
  }

  /** Adds a satellite, and returns its index. */
  public int add(Constellation constellation, LookAngles angles, double sigmaMeters) {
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

  public int size() {
    return size;
  }

  /** False when the satellites fix no position, in which case nothing may be asked. */
  public boolean solve() {
    int redundancy = accumulate();
    double trace = normal[0][0] + normal[1][1] + normal[2][2];
    for (int clock = 0; clock < clockWeights.length; clock++) {
      for (int i = 0; i < AXES && clockWeights[clock] > 0; i++) {
        for (int j = 0; j < AXES; j++) {
          normal[i][j] -= rowSums[clock][i] * rowSums[clock][j] / clockWeights[clock];
        }
      }
    }
    return redundancy >= 0 && Matrix3.invert(normal, trace, covariance);
  }

  /** Sums the weighted rows and their products, and returns the satellites beyond the unknowns. */
  private int accumulate() {
    Arrays.fill(clockWeights, 0);
    for (double[] row : rowSums) {
      Arrays.fill(row, 0);
    }
    for (double[] row : normal) {
      Arrays.fill(row, 0);
    }
    int redundancy = -AXES;
    for (int index = 0; index < size; index++) {
      int clock = clocks[index];
      redundancy += clockWeights[clock] == 0 ? 0 : 1;
      clockWeights[clock] += weights[index];
      for (int i = 0; i < AXES; i++) {
        double weighted = weights[index] * rows[AXES * index + i];
        rowSums[clock][i] += weighted;
        for (int j = 0; j < AXES; j++) {
          normal[i][j] += weighted * rows[AXES * index + j];
        }
      }
    }
    return redundancy;
  }

  /** The sigma of the position error on an axis, under the sigmas that were added. */
  public double sigmaMeters(LevelAxis axis) {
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
  public double errorMeters(LevelAxis axis, double[] rangeErrorsMeters) {
    double squares = 0;
    for (Direction direction : axis.directions()) {
      double meters = 0;
      for (int index = 0; index < size; index++) {
        meters += gain(index, direction) * rangeErrorsMeters[index];
      }
      squares += meters * meters;
    }
    return Math.sqrt(squares);
  }

  /** The metres of position error in a direction for each metre of a satellite's range error. */
  public double gain(int index, Direction direction) {
    double gain = 0;
    for (int i = 0; i < AXES; i++) {
      gain += covariance(direction, i) * centred(index, i);
    }
    return gain * weights[index];
  }

  /** Gives the metres by which one satellite's fitted range moves for a metre on each range. */
  void influencesOn(int fitted, double[] influences) {
    Direction row = new Direction(centred(fitted, 0), centred(fitted, 1), centred(fitted, 2));
    int clock = clocks[fitted];
    for (int index = 0; index < size; index++) {
      double throughClock = clocks[index] == clock ? weights[index] / clockWeights[clock] : 0;
      influences[index] = gain(index, row) + throughClock;
    }
  }

  boolean isAloneOnClock(int index) {
    return weights[index] == clockWeights[clocks[index]];
  }

  double weight(int index) {
    return weights[index];
  }

  private double centred(int index, int axis) {
    int clock = clocks[index];
    return rows[AXES * index + axis] - rowSums[clock][axis] / clockWeights[clock];
  }

  private double covariance(Direction direction, int axis) {
    return direction.east() * covariance[0][axis]
        + direction.north() * covariance[1][axis]
        + direction.up() * covariance[2][axis];
  }
}
