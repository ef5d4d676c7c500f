package dev.sigmawatch.replay;

import dev.sigmawatch.monitor.status.ApproachLevels;

/**
 * The error on an approach's two axes, with the levels that should bound it. All are NaN while the
 * approach is unavailable.
 */
public record ApproachError(double verticalMeters, double lateralMeters, ApproachLevels levels) {
  static final ApproachError NONE = new ApproachError(Double.NaN, Double.NaN, ApproachLevels.NONE);

  /** The error over its level, on the worse of the two axes; zero when unavailable. */
  public double ratio() {
    return Double.isNaN(verticalMeters)
        ? 0
        : Math.max(
            verticalMeters / levels.verticalMeters(), lateralMeters / levels.lateralMeters());
  }
}
