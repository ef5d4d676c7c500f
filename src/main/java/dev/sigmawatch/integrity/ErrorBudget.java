package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.Projection.LevelAxis;
import java.util.Arrays;

/** The errors of the usable satellites at one epoch, from which the level on any axis follows. */
final class ErrorBudget {
  /** Below this redundancy number, the other satellites fix no position without the satellite. */
  private static final double LEAST_REDUNDANCY = 1e-9;

  private final Projection projection = new Projection();
  private double[] gains = new double[0];
  private double[] influences = new double[0];
  private double[] knownMeters = new double[8];
  private double[] unknownVariances = new double[8];
  private double[] changeVariances = new double[8];

  /** Forgets the satellites, for the next epoch. */
  void clear() {
    projection.clear();
  }

  /**
   * Adds a satellite. The sigmas are inflated ones.
   *
   * @param sigmaMeters of its whole range error
   * @param measuredMeters the part of that error which was measured at this epoch
   * @param restSigmaMeters of the part that was not measured
   * @param changeSigmaMeters of the change in the measured part until the time of the level
   */
  void add(
      Constellation constellation,
      LookAngles angles,
      double sigmaMeters,
      double measuredMeters,
      double restSigmaMeters,
      double changeSigmaMeters) {
    int index = projection.add(constellation, angles, sigmaMeters);
    if (index == knownMeters.length) {
      knownMeters = Arrays.copyOf(knownMeters, 2 * index);
      unknownVariances = Arrays.copyOf(unknownVariances, 2 * index);
      changeVariances = Arrays.copyOf(changeVariances, 2 * index);
    }
    knownMeters[index] = measuredMeters;
    unknownVariances[index] = restSigmaMeters * restSigmaMeters;
    changeVariances[index] = changeSigmaMeters * changeSigmaMeters;
  }

  /** False when the satellites fix no position, and so give no level. */
  boolean solve() {
    return projection.solve();
  }

  /**
   * The position error that was measured, plus one sigma of its change and a bound on the rest, or
   * the paper's level (equation 13) if that is higher. Call {@link #solve} first.
   */
  double levelMeters(LevelAxis axis, double faultFreeMultiplier) {
    double measuredSquare = 0;
    double changeVariance = 0;
    double restVariance = 0;
    for (LevelAxis.Direction direction : axis.directions()) {
      double[] along = projection.gains(direction);
      double meters = 0;
      for (int index = 0; index < projection.size(); index++) {
        double gain = along[index];
        meters += gain * knownMeters[index];
        changeVariance += gain * gain * changeVariances[index];
        restVariance += gain * gain * unknownVariances[index];
      }
      measuredSquare += meters * meters;
    }

    return Math.max(
        faultFreeMultiplier * projection.sigmaMeters(axis),
        Math.sqrt(measuredSquare)
            + Math.sqrt(changeVariance)
            + faultFreeMultiplier * Math.sqrt(restVariance));
  }

  /**
   * The highest such level over the sets that lack one satellite; NaN if one of them fixes no
   * position. Leaving a satellite out is the same as replacing its range by what the others predict
   * for it, which gives each set's gains without solving again.
   */
  double levelLackingOneMeters(LevelAxis.Direction direction, double faultFreeMultiplier) {
    int size = projection.size();
    if (gains.length < size) {
      gains = new double[knownMeters.length];
      influences = new double[knownMeters.length];
    }
    System.arraycopy(projection.gains(direction), 0, gains, 0, size);
    double highest = 0;
    for (int lacking = 0; lacking < size; lacking++) {
      // The only satellite of its constellation affects only that clock, not the position.
      if (!projection.isAloneOnClock(lacking)) {
        highest = Math.max(highest, levelLacking(lacking, faultFreeMultiplier));
      }
    }
    return highest;
  }

  private double levelLacking(int lacking, double faultFreeMultiplier) {
    projection.influencesOn(lacking, influences);
    double redundancy = 1 - influences[lacking];
    if (redundancy < LEAST_REDUNDANCY) {
      return Double.NaN;
    }
    double redistributedGain = gains[lacking] / redundancy;
    double variance = 0;
    double meters = 0;
    double changeVariance = 0;
    double restVariance = 0;
    for (int index = 0; index < projection.size(); index++) {
      double gain = index == lacking ? 0 : gains[index] + redistributedGain * influences[index];
      variance += gain * gain / projection.weight(index);
      meters += gain * knownMeters[index];
      changeVariance += gain * gain * changeVariances[index];
      restVariance += gain * gain * unknownVariances[index];
    }
    return Math.max(
        faultFreeMultiplier * Math.sqrt(variance),
        Math.abs(meters)
            + Math.sqrt(changeVariance)
            + faultFreeMultiplier * Math.sqrt(restVariance));
  }

  Projection projection() {
    return projection;
  }
}
