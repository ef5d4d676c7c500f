package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.LookAngles;
import java.util.Arrays;

/**
 * How range errors become position errors: weighted least squares in east, north and up with any
 * number of receiver clocks (equations 9 to 13). Add the ranges, call {@link #solve}, then read the
 * results.
 *
 * <p>Each clock is eliminated by centring its ranges on their weighted mean. That leaves a 3 by 3
 * system, which is solved in closed form and in reused objects because it runs for every epoch.
 */
final class Projection {
  private static final int AXES = 3;

  private Row[] rows = new Row[0];
  private Clock[] clocks = new Clock[0];
  private int size;

  /** Of the position, if the weights are the inverse variances. */
  final Matrix3 covariance = new Matrix3();

  /** The position error that the ranges' {@code meters} give. */
  final Vector3 position = new Vector3();

  /** One range. Its results are valid after {@link #solve}, also if it is not in the fit. */
  static final class Row {
    int clock;
    double meters;
    double weight;
    boolean inFit;

    /** Its row of the design matrix, less the mean row of its clock. */
    final Vector3 centred = new Vector3();

    /** The covariance times that. Times the weight, it is the position error for a metre. */
    final Vector3 response = new Vector3();

    /** The range less the fitted range. */
    double residualMeters;

    /** Of the fitted range. */
    double fitVariance;

    /** The share of its own error that a range in the fit leaves in its residual. */
    double redundancy() {
      return 1 - weight * fitVariance;
    }
  }

  /** The ranges in the fit that share a clock. */
  static final class Clock {
    int ranges;
    double weight;
    private double variance;
    private double weightedMeters;
    private final Vector3 weightedRows = new Vector3();
    private final Vector3 meanRow = new Vector3();
  }

  /** Forgets the ranges. */
  void clear() {
    size = 0;
    for (Clock clock : clocks) {
      clock.meanRow.clear();
    }
  }

  /**
   * Adds a range to the fit. The row that it returns is reused after {@link #clear}.
   *
   * @param clock a small number, the same for ranges that have the same receiver clock
   */
  Row add(int clock, LookAngles angles, double meters, double variance) {
    if (size == rows.length) {
      rows = Arrays.copyOf(rows, size + 1);
      rows[size] = new Row();
    }
    while (clock >= clocks.length) {
      clocks = Arrays.copyOf(clocks, clocks.length + 1);
      clocks[clocks.length - 1] = new Clock();
    }
    Row row = rows[size++];
    row.clock = clock;
    row.centred.set(-angles.east(), -angles.north(), -angles.up());
    row.meters = meters;
    row.weight = 1 / variance;
    row.inFit = true;
    return row;
  }

  /**
   * False if the ranges alone fix no position. It may be called again after rows have left the fit.
   *
   * @param priorWeight the inverse variance of a prior on each coordinate, or zero for none
   */
  boolean solve(double priorWeight) {
    double weight = averageByClock();
    covariance.setDiagonal(priorWeight);
    for (int index = 0; index < size; index++) {
      Row row = rows[index];
      Clock clock = clocks[row.clock];
      row.centred.add(-clock.variance, clock.weightedRows);
      row.residualMeters = row.meters - clock.variance * clock.weightedMeters;
      if (row.inFit) {
        covariance.addSquare(row.weight, row.centred);
      }
    }
    boolean regular = covariance.invert(weight);
    fitPosition();
    return regular && rangesBeyondClocks() >= AXES;
  }

  /** Returns the sum of all weights. */
  private double averageByClock() {
    for (Clock clock : clocks) {
      clock.ranges = 0;
      clock.weight = 0;
      clock.weightedMeters = 0;
      clock.weightedRows.clear();
    }
    for (int index = 0; index < size; index++) {
      Row row = rows[index];
      if (row.inFit) {
        Clock clock = clocks[row.clock];
        clock.ranges++;
        clock.weight += row.weight;
        clock.weightedMeters += row.weight * row.meters;
        clock.weightedRows.add(row.weight, row.centred);
      }
    }
    double weight = 0;
    for (Clock clock : clocks) {
      clock.variance = clock.ranges == 0 ? 0 : 1 / clock.weight;
      clock.meanRow.add(clock.variance, clock.weightedRows);
      weight += clock.weight;
    }
    return weight;
  }

  private void fitPosition() {
    position.clear();
    for (int index = 0; index < size; index++) {
      Row row = rows[index];
      covariance.multiply(row.centred, row.response);
      row.fitVariance = clocks[row.clock].variance + row.centred.dot(row.response);
      if (row.inFit) {
        position.add(row.weight * row.residualMeters, row.response);
      }
    }
    for (int index = 0; index < size; index++) {
      rows[index].residualMeters -= rows[index].centred.dot(position);
    }
  }

  /** The ranges in the fit, less one for each clock. */
  int rangesBeyondClocks() {
    int count = 0;
    for (Clock clock : clocks) {
      count += Math.max(0, clock.ranges - 1);
    }
    return count;
  }

  int size() {
    return size;
  }

  Row row(int index) {
    return rows[index];
  }

  Clock clockOf(Row row) {
    return clocks[row.clock];
  }

  /** The fitted receiver clock of a range; zero if no range in the fit has that clock. */
  double clockMeters(Row row) {
    Clock clock = clockOf(row);
    return clock.ranges == 0
        ? 0
        : clock.variance * clock.weightedMeters - clock.meanRow.dot(position);
  }
}
