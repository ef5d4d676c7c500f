package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.LookAngles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fits the receiver's clocks and the antenna's offset to one epoch's range residuals, and rejects
 * outliers one at a time by Baarda's w-test. Add the ranges, call {@link #solve}, then read the
 * results.
 */
public final class RangeFit {
  private final double limitSigmas;
  private final Projection projection = new Projection();
  private final List<Row> rows = new ArrayList<>();

  /** By clock, the trusted ranges that were rejected. */
  private int[] rejected = new int[0];

  private double sumOfSquares;
  private int inFit;

  /** One range. The figures of the fit are valid after {@link #solve}. */
  public final class Row {
    private final Projection.Row fitted;
    private double variance;
    private double residualMeters;
    private double sigmaMeters;

    private Row(Projection.Row fitted) {
      this.fitted = fitted;
    }

    /** The measured less the predicted range, as passed to {@link RangeFit#add}. */
    public double meters() {
      return fitted.meters;
    }

    /** Whether it was trusted and is no outlier. */
    public boolean isInFit() {
      return fitted.inFit;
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
      return projection.clockMeters(fitted);
    }

    /**
     * Whether half or more of its clock's ranges are outliers, so that the fit cannot tell which
     * ranges are right.
     */
    public boolean isOutvoted() {
      return rejected[fitted.clock] >= Math.max(1, projection.clockOf(fitted).ranges);
    }

    /** Compares the range with the fit of all the others, and returns the difference in sigmas. */
    private double compare() {
      if (projection.clockOf(fitted).ranges < (fitted.inFit ? 2 : 1)) {
        residualMeters = 0;
        sigmaMeters = Double.POSITIVE_INFINITY;
      } else if (fitted.inFit) {
        // A range in the fit pulls it toward itself, and leaves only a share of its error.
        double growth = 1 / fitted.redundancy();
        residualMeters = fitted.residualMeters * growth;
        sigmaMeters = Math.sqrt(variance * growth);
      } else {
        residualMeters = fitted.residualMeters;
        sigmaMeters = Math.sqrt(variance + fitted.fitVariance);
      }
      return Math.abs(residualMeters) / sigmaMeters;
    }
  }

  /** A range is an outlier when its residual exceeds this many of its sigmas. */
  public RangeFit(double limitSigmas) {
    this.limitSigmas = limitSigmas;
  }

  /** Forgets the ranges. */
  public void clear() {
    projection.clear();
    Arrays.fill(rejected, 0);
  }

  /**
   * Adds a measured less a predicted range. The row that it returns is reused after {@link #clear}.
   *
   * @param clock a small number, the same for ranges that have the same receiver clock and bias
   * @param trusted false for a range that is only compared with the fit of the others
   */
  public Row add(int clock, LookAngles angles, double meters, double variance, boolean trusted) {
    int index = projection.size();
    Projection.Row fitted = projection.add(clock, angles, meters, variance);
    fitted.inFit = trusted;
    if (index == rows.size()) {
      rows.add(new Row(fitted));
    }
    if (clock >= rejected.length) {
      rejected = Arrays.copyOf(rejected, clock + 1);
    }
    Row row = rows.get(index);
    row.variance = variance;
    return row;
  }

  /** Solves with a prior of this sigma on each coordinate of the antenna's offset. */
  public void solve(double priorSigmaMeters) {
    while (true) {
      projection.solve(1 / (priorSigmaMeters * priorSigmaMeters));
      Row worst = findOutlier();
      if (worst == null) {
        return;
      }
      worst.fitted.inFit = false;
      rejected[worst.fitted.clock]++;
    }
  }

  /** Compares every range, and returns the worst in the fit if that is beyond the limit. */
  private @Nullable Row findOutlier() {
    Row worst = null;
    double worstSigmas = limitSigmas;
    sumOfSquares = 0;
    inFit = 0;
    for (int index = 0; index < projection.size(); index++) {
      Row row = rows.get(index);
      double sigmas = row.compare();
      if (row.isInFit()) {
        sumOfSquares += sigmas * sigmas;
        inFit++;
        if (sigmas > worstSigmas) {
          worst = row;
          worstSigmas = sigmas;
        }
      }
    }
    return worst;
  }

  /** The ranges in the fit, less one for each clock. */
  public int rangesBeyondClocks() {
    return projection.rangesBeyondClocks();
  }

  /** The mean square of the residuals in the fit, each over its sigma; NaN if there are none. */
  public double meanSquareSigmas() {
    return sumOfSquares / inFit;
  }

  public int outliers() {
    int count = 0;
    for (int ofClock : rejected) {
      count += ofClock;
    }
    return count;
  }

  /** From the place that the ranges were predicted for to the antenna. */
  public Enu offset() {
    Vector3 offset = projection.position;
    return new Enu(offset.east, offset.north, offset.up);
  }
}
