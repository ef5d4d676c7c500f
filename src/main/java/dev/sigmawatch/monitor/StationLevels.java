package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.ErrorBudget;
import dev.sigmawatch.integrity.Geometry;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.LevelAxis;
import dev.sigmawatch.integrity.ProtectionLevels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bounding step: the vertical and horizontal levels over the satellites that are ok. */
final class StationLevels {
  private final ErrorBudget budget = new ErrorBudget();
  private double verticalErrorMeters;
  private double horizontalErrorMeters;

  /** Null if the satellites fix no position. */
  @Nullable ProtectionLevels of(List<SatelliteReport> satellites, IntegrityCase integrityCase) {
    budget.clear();
    for (SatelliteReport satellite : satellites) {
      LookAngles angles = satellite.angles();
      NoiseReading noise = satellite.noise();
      if (satellite.state() == SatelliteState.OK && angles != null && noise != null) {
        budget.add(
            satellite.satellite().constellation(),
            angles,
            satellite.sigmaInflatedMeters(),
            noise.noiseMeters(),
            integrityCase.integrity().bufferRatio() * noise.constantSigmaMeters());
      }
    }
    double multiplier = integrityCase.faultFreeMultiplier();
    if (!budget.solve()) {
      return null;
    }
    double vertical = budget.levelMeters(LevelAxis.VERTICAL, multiplier);
    verticalErrorMeters = budget.measuredErrorMeters();
    double horizontal = budget.levelMeters(LevelAxis.HORIZONTAL, multiplier);
    horizontalErrorMeters = budget.measuredErrorMeters();
    return new ProtectionLevels(vertical, horizontal);
  }

  /** What the measured noise does to the position that the last levels were given for. */
  Geometry.PositionError measuredError() {
    return new Geometry.PositionError(verticalErrorMeters, horizontalErrorMeters);
  }

  static boolean exceedAlertLimit(ProtectionLevels levels, IntegritySettings limits) {
    Double vertical = limits.verticalAlertLimitMeters();
    Double horizontal = limits.horizontalAlertLimitMeters();
    return (vertical != null && levels.verticalMeters() > vertical)
        || (horizontal != null && levels.horizontalMeters() > horizontal);
  }
}
