package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Two protection levels with their alert limits: the station's vertical and horizontal ones, or an
 * approach's vertical and lateral ones. Add the satellites, call {@link #solve}, then read the
 * levels.
 */
public final class Protection {
  /**
   * The share of the airborne and extra variance that guidance protocol 1 has a client add to the
   * rest sigma.
   */
  private static final double ADDED_BY_CLIENT = 0.5;

  private final Limit vertical;
  private final Limit sideways;
  private final @Nullable Approach approach;
  private final double bufferRatio;
  private final double faultFreeMultiplier;
  private final ErrorBudget budget;
  private final IntegrityCase integrityCase;
  private double verticalMeters = Double.NaN;
  private double sidewaysMeters = Double.NaN;

  /**
   * The size of a position error on the two axes.
   *
   * @param sidewaysMeters horizontal for a station, lateral for an approach
   */
  public record PositionError(double verticalMeters, double sidewaysMeters) {
    /** The error over its level, on the worse of the two axes. */
    public double over(double verticalLevelMeters, double sidewaysLevelMeters) {
      return Math.max(verticalMeters / verticalLevelMeters, sidewaysMeters / sidewaysLevelMeters);
    }
  }

  private record Limit(LevelAxis axis, @Nullable Double meters) {
    boolean admits(double levelMeters) {
      return meters == null || levelMeters <= meters;
    }
  }

  /** The protection of an approach, or of the station if {@code approach} is null. */
  public Protection(@Nullable Approach approach, IntegrityCase integrityCase) {
    this(approach, integrityCase, new ErrorBudget());
  }

  private Protection(@Nullable Approach approach, IntegrityCase integrityCase, ErrorBudget budget) {
    this.budget = budget;
    this.integrityCase = integrityCase;
    IntegritySettings station = integrityCase.integrity();
    this.approach = approach;
    bufferRatio = station.bufferRatio();
    faultFreeMultiplier = integrityCase.faultFreeMultiplier();
    if (approach == null) {
      vertical = new Limit(LevelAxis.VERTICAL, station.verticalAlertLimitMeters());
      sideways = new Limit(LevelAxis.HORIZONTAL, station.horizontalAlertLimitMeters());
    } else {
      vertical = new Limit(approach.verticalAxis(), approach.verticalAlertLimitMeters());
      sideways = new Limit(approach.lateralAxis(), approach.lateralAlertLimitMeters());
    }
  }

  /**
   * The levels of an approach that {@linkplain Approach#sharesSolutionWith shares this one's
   * solution}. It has the satellites that are added here.
   */
  public Protection alongside(Approach other) {
    return new Protection(other, integrityCase, budget);
  }

  /**
   * The airborne and extra variance that a client does not add, and that the published rest sigma
   * must therefore hold. A status has one such sigma for a satellite, so this is the largest over
   * the approaches.
   */
  public static double varianceLeftOut(
      List<Approach> approaches, double elevationDeg, double pairFactor) {
    double largest = 0;
    for (Approach one : approaches) {
      largest = Math.max(largest, one.userVariance(elevationDeg, pairFactor));
    }
    return (1 - ADDED_BY_CLIENT) * largest;
  }

  /** Forgets the satellites. */
  public void clear() {
    budget.clear();
  }

  /**
   * Adds a satellite. The sigmas are nominal ones.
   *
   * @param pairFactor as {@link AirborneNoise#sigmaMeters} takes it
   */
  public void add(
      Constellation constellation,
      LookAngles angles,
      double pairFactor,
      double sigmaMeters,
      RangeError error) {
    add(constellation, angles, pairFactor, sigmaMeters, error, 0);
  }

  /**
   * Adds a satellite to a forecast, whose level allows for one sigma of change in the position
   * error that was measured.
   *
   * @param changeSigmaMeters of the change in this range's measured error by then
   */
  public void add(
      Constellation constellation,
      LookAngles angles,
      double pairFactor,
      double sigmaMeters,
      RangeError error,
      double changeSigmaMeters) {
    double userVariance =
        approach == null ? 0 : approach.userVariance(angles.elevationDeg(), pairFactor);
    budget.add(
        constellation,
        angles,
        withInflated(userVariance, sigmaMeters),
        error.measuredMeters(),
        withInflated(ADDED_BY_CLIENT * userVariance, error.restSigmaMeters()),
        changeSigmaMeters * changeSigmaMeters);
  }

  private double withInflated(double variance, double nominalMeters) {
    double inflated = bufferRatio * nominalMeters;
    return variance + inflated * inflated;
  }

  /** False when the satellites, less any spare, fix no position. The levels are then NaN. */
  public boolean solve() {
    boolean solved = budget.solve();
    verticalMeters = solved ? levelMeters(vertical.axis) : Double.NaN;
    sidewaysMeters = solved ? levelMeters(sideways.axis) : Double.NaN;
    return !Double.isNaN(verticalMeters + sidewaysMeters);
  }

  private double levelMeters(LevelAxis axis) {
    double whole = budget.levelMeters(axis, faultFreeMultiplier);
    return approach == null || approach.spareSatellites() == 0
        ? whole
        : Math.max(whole, budget.levelLackingOneMeters(axis.first(), faultFreeMultiplier));
  }

  public double verticalMeters() {
    return verticalMeters;
  }

  /** The horizontal level of a station, or the lateral one of an approach. */
  public double sidewaysMeters() {
    return sidewaysMeters;
  }

  public boolean isWithinLimits() {
    return vertical.admits(verticalMeters) && sideways.admits(sidewaysMeters);
  }

  /**
   * The size of the error on the two axes that range errors cause, given in the order of adding.
   */
  public PositionError error(double[] rangeErrorsMeters) {
    Vector3 error = budget.positionError(rangeErrorsMeters);
    return new PositionError(vertical.axis.sizeMeters(error), sideways.axis.sizeMeters(error));
  }
}
