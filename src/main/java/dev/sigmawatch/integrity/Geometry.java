package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The protection levels and the position error of one set of satellites (equations 9 to 13). */
public final class Geometry {
  private final Projection projection = new Projection();
  private double[] rangeErrorsMeters = new double[32];

  /** A position error. */
  public record PositionError(double verticalMeters, double horizontalMeters) {}

  /** Adds a satellite. Its range error matters to {@link #error} alone. */
  public void add(
      Constellation constellation, LookAngles angles, double sigmaMeters, double rangeErrorMeters) {
    int index = projection.add(constellation, angles, sigmaMeters);
    if (index == rangeErrorsMeters.length) {
      rangeErrorsMeters = Arrays.copyOf(rangeErrorsMeters, 2 * index);
    }
    rangeErrorsMeters[index] = rangeErrorMeters;
  }

  /** The paper's levels; null when the satellites fix no position. */
  public @Nullable ProtectionLevels levels(double faultFreeMultiplier) {
    return projection.solve()
        ? new ProtectionLevels(
            faultFreeMultiplier * projection.sigmaMeters(LevelAxis.VERTICAL),
            faultFreeMultiplier * projection.sigmaMeters(LevelAxis.HORIZONTAL))
        : null;
  }

  /**
   * The size of the position error that the range errors cause; null when the satellites fix no
   * position.
   */
  public @Nullable PositionError error() {
    return projection.solve()
        ? new PositionError(
            projection.errorMeters(LevelAxis.VERTICAL, rangeErrorsMeters),
            projection.errorMeters(LevelAxis.HORIZONTAL, rangeErrorsMeters))
        : null;
  }
}
