package dev.sigmawatch.integrity;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import java.util.List;

/**
 * An approach's two levels over one set of satellites: the station's smoothed code, inflated, with
 * the airborne and extra terms. Add the satellites, {@link #solve}, then ask.
 */
@Internal
public final class ApproachBudget {
  /**
   * The share of the airborne and extra variance that guidance protocol 1 has a client add to the
   * rest sigma.
   */
  private static final double ADDED_BY_CLIENT = 0.5;

  private final Approach approach;
  private final double bufferRatio;
  private final double faultFreeMultiplier;
  private final LevelAxis vertical;
  private final LevelAxis lateral;
  private final ErrorBudget budget = new ErrorBudget();
  private double verticalMeters = Double.NaN;
  private double lateralMeters = Double.NaN;

  public ApproachBudget(Approach approach, IntegrityCase integrityCase) {
    this.approach = approach;
    this.bufferRatio = integrityCase.integrity().bufferRatio();
    this.faultFreeMultiplier = integrityCase.faultFreeMultiplier();
    this.vertical = approach.verticalAxis();
    this.lateral = approach.lateralAxis();
  }

  /** Forgets the satellites. */
  public void clear() {
    budget.clear();
  }

  /**
   * The airborne and extra variance that a client does not add, and that the published rest sigma
   * must therefore hold. A status has one such sigma for a satellite, so this is the largest over
   * the approaches.
   */
  public static double varianceLeftOut(
      List<Approach> approaches, double elevationDeg, double pairFactor) {
    double largest = 0;
    for (Approach approach : approaches) {
      largest = Math.max(largest, approach.userVariance(elevationDeg, pairFactor));
    }
    return (1 - ADDED_BY_CLIENT) * largest;
  }

  /** Adds a satellite. {@code sigmaMeters} is the nominal one of the station's smoothed code. */
  public void add(
      Constellation constellation,
      LookAngles angles,
      double pairFactor,
      double sigmaMeters,
      RangeError error) {
    double userVariance = approach.userVariance(angles.elevationDeg(), pairFactor);
    budget.add(
        constellation,
        angles,
        withInflated(userVariance, sigmaMeters),
        error.measuredMeters(),
        withInflated(ADDED_BY_CLIENT * userVariance, error.restSigmaMeters()));
  }

  private double withInflated(double variance, double nominalMeters) {
    double inflated = bufferRatio * nominalMeters;
    return Math.sqrt(variance + inflated * inflated);
  }

  /** False when the satellites, less any spare, fix no position. The levels are then NaN. */
  public boolean solve() {
    boolean solved = budget.solve();
    verticalMeters = solved ? levelMeters(vertical) : Double.NaN;
    lateralMeters = solved ? levelMeters(lateral) : Double.NaN;
    return !Double.isNaN(verticalMeters + lateralMeters);
  }

  private double levelMeters(LevelAxis axis) {
    double whole = budget.levelMeters(axis, faultFreeMultiplier);
    return approach.spareSatellites() == 0
        ? whole
        : Math.max(
            whole, budget.levelLackingOneMeters(axis.directions().get(0), faultFreeMultiplier));
  }

  public double verticalMeters() {
    return verticalMeters;
  }

  public double lateralMeters() {
    return lateralMeters;
  }

  /** The size of the vertical error that range errors cause, given in the order of adding. */
  public double verticalErrorMeters(double[] rangeErrorsMeters) {
    return budget.projection().errorMeters(vertical, rangeErrorsMeters);
  }

  /** The same across the runway. */
  public double lateralErrorMeters(double[] rangeErrorsMeters) {
    return budget.projection().errorMeters(lateral, rangeErrorsMeters);
  }
}
