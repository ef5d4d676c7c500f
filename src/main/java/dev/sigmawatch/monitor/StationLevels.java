package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.ErrorBudget;
import dev.sigmawatch.integrity.Geometry;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.LevelAxis;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.integrity.RangeError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bounding step: the vertical and horizontal levels over the satellites that are ok. */
final class StationLevels {
  private final ErrorBudget budget = new ErrorBudget();
  private double[] noiseMeters = new double[0];

  /** Null if the satellites fix no position. */
  @Nullable ProtectionLevels of(List<SatelliteReport> satellites, IntegrityCase integrityCase) {
    budget.clear();
    if (noiseMeters.length < satellites.size()) {
      noiseMeters = new double[satellites.size()];
    }
    int used = 0;
    for (SatelliteReport satellite : satellites) {
      LookAngles angles = satellite.angles();
      NoiseReading noise = satellite.noise();
      if (satellite.state() == SatelliteState.OK && angles != null && noise != null) {
        RangeError error = satellite.error();
        budget.add(
            satellite.satellite().constellation(),
            angles,
            satellite.sigmaInflatedMeters(),
            error.measuredMeters(),
            integrityCase.integrity().bufferRatio() * error.restSigmaMeters());
        noiseMeters[used++] = noise.noiseMeters();
      }
    }
    double multiplier = integrityCase.faultFreeMultiplier();
    return budget.solve()
        ? new ProtectionLevels(
            budget.levelMeters(LevelAxis.VERTICAL, multiplier),
            budget.levelMeters(LevelAxis.HORIZONTAL, multiplier))
        : null;
  }

  /**
   * What the code noise about the arcs' constants does to the position that the last levels were
   * given for.
   */
  Geometry.PositionError measuredError() {
    return new Geometry.PositionError(
        budget.projection().errorMeters(LevelAxis.VERTICAL, noiseMeters),
        budget.projection().errorMeters(LevelAxis.HORIZONTAL, noiseMeters));
  }

  static boolean exceedAlertLimit(ProtectionLevels levels, IntegritySettings limits) {
    Double vertical = limits.verticalAlertLimitMeters();
    Double horizontal = limits.horizontalAlertLimitMeters();
    return (vertical != null && levels.verticalMeters() > vertical)
        || (horizontal != null && levels.horizontalMeters() > horizontal);
  }
}
