package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.ErrorBudget;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.LevelAxis;
import dev.sigmawatch.integrity.ProtectionLevels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bounding step: the vertical and horizontal levels over the satellites that are ok. */
final class StationLevels {
  private final ErrorBudget budget = new ErrorBudget();

  /** Null if the satellites fix no position. */
  @Nullable ProtectionLevels of(List<SatelliteReport> satellites, IntegrityCase integrityCase) {
    budget.clear();
    for (SatelliteReport report : satellites) {
      LookAngles angles = report.angles();
      if (report.state() == SatelliteState.OK && angles != null) {
        budget.add(report.satellite().constellation(), angles, report.sigmaInflatedMeters());
      }
    }
    double multiplier = integrityCase.faultFreeMultiplier();
    return budget.solve()
        ? new ProtectionLevels(
            budget.levelMeters(LevelAxis.VERTICAL, multiplier),
            budget.levelMeters(LevelAxis.HORIZONTAL, multiplier))
        : null;
  }

  static boolean exceedAlertLimit(ProtectionLevels levels, IntegritySettings limits) {
    Double vertical = limits.verticalAlertLimitMeters();
    Double horizontal = limits.horizontalAlertLimitMeters();
    return (vertical != null && levels.verticalMeters() > vertical)
        || (horizontal != null && levels.horizontalMeters() > horizontal);
  }
}
