package dev.sigmawatch.integrity;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;

/**
 * An approach's two levels over one set of satellites: the station's smoothed code, inflated, with
 * the airborne and extra terms. Add the satellites, {@link #solve}, then ask.
 */
@Internal
public final class ApproachBudget {
  /**
   * The share of the airborne and extra variance that the position check leaves room for: 3.2 of
   * their sigmas, at the default risk. The check matters only under a fault, which is itself rare.
   * With the whole variance it would raise the level at any noise wherever those terms dominate.
   */
  private static final double CHECKED_SHARE = 0.5;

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

  /** Adds a satellite whose noise is not measured, as in a forecast. */
  public void add(
      Constellation constellation, LookAngles angles, double pairFactor, double sigmaMeters) {
    add(constellation, angles, pairFactor, sigmaMeters, 0, sigmaMeters);
  }

  /**
   * Adds a satellite. The sigmas are nominal ones of the station's smoothed code.
   *
   * @param noiseMeters the smoothed code less its constant, for the position check
   */
  public void add(
      Constellation constellation,
      LookAngles angles,
      double pairFactor,
      double sigmaMeters,
      double noiseMeters,
      double constantSigmaMeters) {
    double airborne = approach.airborne().sigmaMeters(angles.elevationDeg(), pairFactor);
    double extra = approach.extraSigmaMeters();

    double unmeasured = airborne * airborne + extra * extra;
    budget.add(
        constellation,
        angles,
        withInflated(unmeasured, sigmaMeters),
        noiseMeters,
        withInflated(CHECKED_SHARE * unmeasured, constantSigmaMeters));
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
