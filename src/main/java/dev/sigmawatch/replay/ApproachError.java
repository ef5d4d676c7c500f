package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.Geometry;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.ChannelReading;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The error that the station's smoothed code causes on an approach's two axes, with the levels that
 * should bound it. All are NaN while the approach is unavailable.
 */
public record ApproachError(double verticalMeters, double lateralMeters, ApproachLevels levels) {
  private static final ApproachError NONE =
      new ApproachError(Double.NaN, Double.NaN, ApproachLevels.NONE);

  /** One for each approach of the report. */
  static List<ApproachError> of(
      StationReport report, ToDoubleFunction<SatelliteReport> smoothedErrorMeters) {
    if (report.approaches().isEmpty()) {
      return List.of();
    }
    List<ApproachError> errors = new ArrayList<>();
    for (ApproachReport approach : report.approaches()) {
      errors.add(approach.available() ? of(approach, report, smoothedErrorMeters) : NONE);
    }
    return errors;
  }

  private static ApproachError of(
      ApproachReport approach,
      StationReport report,
      ToDoubleFunction<SatelliteReport> errorMeters) {
    Protection budget = new Protection(approach.approach(), report.facts().integrityCase());
    double[] ranges = new double[report.satellites().size()];
    int used = 0;
    for (SatelliteReport one : report.satellites()) {
      ChannelReading code = one.forApproaches();
      LookAngles angles = one.angles();
      if (one.isInApproaches() && code != null && angles != null) {
        budget.add(
            one.satellite().constellation(),
            angles,
            one.pairFactor(),
            code.sigmaMeters(),
            code.error());
        ranges[used++] = errorMeters.applyAsDouble(one);
      }
    }
    budget.solve();
    Geometry.PositionError error = budget.error(ranges);
    return new ApproachError(error.verticalMeters(), error.horizontalMeters(), approach.levels());
  }

  /** The error over its level, on the worse of the two axes; zero when unavailable. */
  public double ratio() {
    return Double.isNaN(verticalMeters)
        ? 0
        : Math.max(
            verticalMeters / levels.verticalMeters(), lateralMeters / levels.lateralMeters());
  }
}
