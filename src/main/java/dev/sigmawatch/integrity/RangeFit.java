package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.LookAngles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits the receiver's clocks and the antenna's offset to one epoch's range residuals, and rejects
 * outliers one at a time by Baarda's w-test. Add the ranges, call {@link #solve}, then read the
 * results.
 *
 * <p>Each clock is eliminated by centring its ranges on their weighted mean. The 3 by 3 system that
 * remains is solved in reused objects, because it runs at every epoch.
 */
public final class RangeFit {
  private static final int AXES = 3;

  private final double limitSigmas;
  private final List<Row> rows = new ArrayList<>();
  private final List<Clock> clocks = new ArrayList<>();
  private final double[][] normal = new double[AXES][AXES];
  private final double[][] covariance = new double[AXES][AXES];
  private final double[] right = new double[AXES];
  private final double[] offset = new double[AXES];
  private int size;

  /** One range. The figures of the fit are valid after {@link #solve}. */
  public static final class Row {
    private final double[] direction = new double[AXES];
    private final double[] centred = new double[AXES];
    private Clock clock = new Clock();
    private double meters;
    private double variance;
    private boolean trusted;
    private boolean inFit;
    private double residualMeters;
    private double sigmaMeters;

    /** The measured less the predicted range, as passed to {@link RangeFit#add}. */
    public double meters() {
      return meters;
    }

    /** Whether it was trusted and is no outlier. */
    public boolean isInFit() {
      return inFit;
    }

    /**
     * The range less what the other ranges predict for it; zero if no other range in the fit shares
     * its clock.
     */
    public double residualMeters() {
      return residualMeters;
    }

    /** The residual's sigma; infinite if no other range in the fit shares its clock. */
    public double sigmaMeters() {
      return sigmaMeters;
    }

    public double clockMeters() {
      return clock.meters;
    }

    /**
     * Whether half or more of its clock's ranges are outliers, so that the fit cannot tell which
     * ranges are right.
     */
    public boolean isOutvoted() {
      return clock.rejected > 0 && clock.rejected >= clock.ranges;
    }

    private double sigmas() {
      return Math.abs(residualMeters) / sigmaMeters;
    }
  }

  /** The weighted means of the ranges that share a clock and are in the fit. */
  private static final class Clock {
    final double[] direction = new double[AXES];
    double weight;
    double meanMeters;
    double meters;
    int ranges;
    int rejected;
  }

  /** A range is an outlier when its residual exceeds this many of its sigmas. */
  public RangeFit(double limitSigmas) {
    this.limitSigmas = limitSigmas;
  }

  /** Forgets the ranges. */
  public void clear() {
    size = 0;
  }

  /**
   * Adds a measured less a predicted range. The row that it returns is reused after {@link #clear}.
   *
   * @param clock a small number, the same for ranges that have the same receiver clock and bias
   * @param trusted false for a range that is only compared with the fit of the others
   */
  public Row add(int clock, LookAngles angles, double meters, double variance, boolean trusted) {
    if (size == rows.size()) {
      rows.add(new Row());
    }
    while (clock >= clocks.size()) {
      clocks.add(new Clock());
    }
    Row row = rows.get(size++);
    row.clock = clocks.get(clock);
    row.direction[0] = -angles.east();
    row.direction[1] = -angles.north();
    row.direction[2] = -angles.up();
    row.meters = meters;
    row.variance = variance;
    row.trusted = trusted;
    row.inFit = trusted;
    return row;
  }

  /** Solves with a prior of this sigma on each coordinate of the antenna's offset. */
  public void solve(double priorSigmaMeters) {
    while (true) {
      averageByClock();
      fitOffset(priorSigmaMeters);
      Row worst = null;
      for (int index = 0; index < size; index++) {
        Row row = rows.get(index);
        compare(row);
        if (row.inFit && row.sigmas() > (worst == null ? limitSigmas : worst.sigmas())) {
          worst = row;
        }
      }
      if (worst == null) {
        return;
      }
      worst.inFit = false;
    }
  }

  private void averageByClock() {
    for (Clock clock : clocks) {
      Arrays.fill(clock.direction, 0);
      clock.weight = 0;
      clock.meanMeters = 0;
      clock.ranges = 0;
      clock.rejected = 0;
    }
    for (int index = 0; index < size; index++) {
      Row row = rows.get(index);
      Clock clock = row.clock;
      if (row.inFit) {
        clock.ranges++;
        clock.weight += 1 / row.variance;
        double share = 1 / (row.variance * clock.weight);
        clock.meanMeters += share * (row.meters - clock.meanMeters);
        for (int i = 0; i < AXES; i++) {
          clock.direction[i] += share * (row.direction[i] - clock.direction[i]);
        }
      } else if (row.trusted) {
        clock.rejected++;
      }
    }
  }

  private void fitOffset(double priorSigmaMeters) {
    for (int i = 0; i < AXES; i++) {
      Arrays.fill(normal[i], 0);
      normal[i][i] = 1 / (priorSigmaMeters * priorSigmaMeters);
      right[i] = 0;
    }
    for (int index = 0; index < size; index++) {
      Row row = rows.get(index);
      for (int i = 0; i < AXES; i++) {
        row.centred[i] = row.direction[i] - row.clock.direction[i];
      }
      for (int i = 0; i < AXES && row.inFit; i++) {
        double weighted = row.centred[i] / row.variance;
        right[i] += weighted * (row.meters - row.clock.meanMeters);
        for (int j = 0; j < AXES; j++) {
          normal[i][j] += weighted * row.centred[j];
        }
      }
    }
    // The prior keeps the matrix regular.
    Matrix3.invert(normal, 0, covariance);
    for (int i = 0; i < AXES; i++) {
      offset[i] = dot(covariance[i], right);
    }
    for (Clock clock : clocks) {
      clock.meters = clock.meanMeters - dot(clock.direction, offset);
    }
  }

  /** Compares a range with the fit of all the others. */
  private void compare(Row row) {
    if (row.clock.ranges < (row.inFit ? 2 : 1)) {
      row.residualMeters = 0;
      row.sigmaMeters = Double.POSITIVE_INFINITY;
      return;
    }
    double fitVariance = 1 / row.clock.weight;
    for (int i = 0; i < AXES; i++) {
      fitVariance += row.centred[i] * dot(covariance[i], row.centred);
    }
    double meters = row.meters - row.clock.meters - dot(row.direction, offset);
    if (row.inFit) {
      // A range in the fit pulls it toward itself, and leaves only this share of its error.
      double redundancy = 1 - fitVariance / row.variance;
      row.residualMeters = meters / redundancy;
      row.sigmaMeters = Math.sqrt(row.variance / redundancy);
    } else {
      row.residualMeters = meters;
      row.sigmaMeters = Math.sqrt(row.variance + fitVariance);
    }
  }

  /** The ranges in the fit, less one for each clock. */
  public int rangesBeyondClocks() {
    int count = 0;
    for (Clock clock : clocks) {
      count += Math.max(0, clock.ranges - 1);
    }
    return count;
  }

  /** The mean square of the residuals in the fit, each over its sigma; NaN if there are none. */
  public double meanSquareSigmas() {
    double sum = 0;
    int count = 0;
    for (int index = 0; index < size; index++) {
      Row row = rows.get(index);
      if (row.inFit) {
        sum += row.sigmas() * row.sigmas();
        count++;
      }
    }
    return sum / count;
  }

  public int outliers() {
    int count = 0;
    for (Clock clock : clocks) {
      count += clock.rejected;
    }
    return count;
  }

  /** From the place that the ranges were predicted for to the antenna. */
  public Enu offset() {
    return new Enu(offset[0], offset[1], offset[2]);
  }

  private static double dot(double[] one, double[] other) {
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2];
  }
}
