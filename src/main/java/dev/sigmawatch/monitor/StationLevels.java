package dev.sigmawatch.monitor;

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

  /**
   * Null if the satellites fix no position. Both lists are of the same satellites, in one order.
   */
  @Nullable ProtectionLevels of(
      List<SatelliteReport> reports,
      List<MonitoredSatellite> satellites,
      IntegrityCase integrityCase) {
    budget.clear();
    double bufferRatio = integrityCase.integrity().bufferRatio();
    for (int i = 0; i < reports.size(); i++) {
      if (reports.get(i).state() == SatelliteState.OK) {
        MonitoredSatellite satellite = satellites.get(i);
        budget.add(
            satellite.satellite().constellation(),
            satellite.measurement().angles(),
            bufferRatio * satellite.sigmaMeters(),
            satellite.errorMeters(),
            bufferRatio * Math.sqrt(satellite.constantVariance()));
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
