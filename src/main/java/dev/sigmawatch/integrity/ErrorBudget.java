package dev.sigmawatch.integrity;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;

/** The errors of the usable satellites at one epoch, from which the level on any axis follows. */
@Internal
public final class ErrorBudget {
  private final Projection projection = new Projection();

  /** Forgets the satellites, for the next epoch. */
  public void clear() {
    projection.clear();
  }

  /** Adds a satellite with its inflated sigma. */
  public void add(Constellation constellation, LookAngles angles, double sigmaMeters) {
    projection.add(constellation, angles, sigmaMeters);
  }

  /** False when the satellites fix no position, and so give no level. */
  public boolean solve() {
    return projection.solve();
  }

  /** The level of equation 13. Call {@link #solve} first. */
  public double levelMeters(LevelAxis axis, double faultFreeMultiplier) {
    return faultFreeMultiplier * projection.sigmaMeters(axis);
  }
}
