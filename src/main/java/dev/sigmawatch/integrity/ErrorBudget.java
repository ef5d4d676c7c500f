package dev.sigmawatch.integrity;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import java.util.Arrays;

/** The errors of the usable satellites at one epoch, from which the level on any axis follows. */
@Internal
public final class ErrorBudget {
  private final Projection projection = new Projection();
  private double[] knownMeters = new double[8];
  private double[] unknownVariances = new double[8];

  /** Forgets the satellites, for the next epoch. */
  public void clear() {
    projection.clear();
  }

  /**
   * Adds a satellite. The sigmas are inflated ones.
   *
   * @param sigmaMeters of its whole range error
   * @param measuredMeters the part of that error which was measured at this epoch
   * @param restSigmaMeters of the part that the measurement leaves open
   */
  public void add(
      Constellation constellation,
      LookAngles angles,
      double sigmaMeters,
      double measuredMeters,
      double restSigmaMeters) {
    int index = projection.add(constellation, angles, sigmaMeters);
    if (index == knownMeters.length) {
      knownMeters = Arrays.copyOf(knownMeters, 2 * index);
      unknownVariances = Arrays.copyOf(unknownVariances, 2 * index);
    }
    knownMeters[index] = measuredMeters;
    unknownVariances[index] = restSigmaMeters * restSigmaMeters;
  }

  /** False when the satellites fix no position, and so give no level. */
  public boolean solve() {
    return projection.solve();
  }

  /**
   * The level of equation 13, or that of the position check if it is higher: the position error
   * that was measured, plus a bound on the rest. The check covers many satellites that are each
   * inside the gate. Call {@link #solve} first.
   */
  public double levelMeters(LevelAxis axis, double faultFreeMultiplier) {
    double measuredSquare = 0;
    double restVariance = 0;
    for (LevelAxis.Direction direction : axis.directions()) {
      double meters = 0;
      for (int index = 0; index < projection.size(); index++) {
        double gain = projection.gain(index, direction);
        meters += gain * knownMeters[index];
        restVariance += gain * gain * unknownVariances[index];
      }
      measuredSquare += meters * meters;
    }
    return Math.max(
        faultFreeMultiplier * projection.sigmaMeters(axis),
        Math.sqrt(measuredSquare) + faultFreeMultiplier * Math.sqrt(restVariance));
  }
}
