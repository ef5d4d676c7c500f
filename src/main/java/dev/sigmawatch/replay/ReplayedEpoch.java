package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.integrity.Protection.PositionError;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.ChannelReading;
import dev.sigmawatch.monitor.status.SatelliteState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A monitor's report with the position errors that its levels should bound.
 *
 * @param clean the report on the same epoch without the injected faults; null if none were injected
 * @param error of the station's solution; null when unavailable
 * @param approachErrors one for each approach of the report
 */
public record ReplayedEpoch(
    StationReport report,
    @Nullable StationReport clean,
    @Nullable PositionError error,
    List<ApproachError> approachErrors) {

  /** Gives the error of a satellite's range in one channel. */
  interface RangeErrors extends ToDoubleBiFunction<SatelliteReport, ChannelReading> {
    /** The monitor's own estimate: the noise about the mean of the arc so far. */
    RangeErrors ESTIMATED = (satellite, code) -> code.noiseMeters();
  }

  /** With the monitor's own estimate of each range's error, which needs no second pass. */
  public static ReplayedEpoch asMeasured(StationReport report) {
    return new ReplayedEpoch(
        report,
        null,
        stationError(report, RangeErrors.ESTIMATED),
        approachErrors(report, RangeErrors.ESTIMATED));
  }

  /** Null when the station is unavailable. */
  static @Nullable PositionError stationError(StationReport report, RangeErrors ranges) {
    return report.available() ? positionError(report, null, ranges) : null;
  }

  /** One for each approach of the report. */
  static List<ApproachError> approachErrors(StationReport report, RangeErrors ranges) {
    return approachErrors(
        report,
        (int index) -> positionError(report, report.approaches().get(index).approach(), ranges));
  }

  /** The same, from the position error of each available approach by its index. */
  static List<ApproachError> approachErrors(
      StationReport report, IntFunction<PositionError> byIndex) {
    if (report.approaches().isEmpty()) {
      return List.of();
    }
    List<ApproachError> errors = new ArrayList<>();
    for (ApproachReport one : report.approaches()) {
      if (one.available()) {
        PositionError error = byIndex.apply(errors.size());
        errors.add(new ApproachError(error.verticalMeters(), error.sidewaysMeters(), one.levels()));
      } else {
        errors.add(ApproachError.NONE);
      }
    }
    return errors;
  }

  /** Weights the satellites as the monitor did for an approach, or with null for the station. */
  private static PositionError positionError(
      StationReport report, @Nullable Approach approach, RangeErrors ranges) {
    Protection protection = new Protection(approach, report.facts().integrityCase());
    double[] rangeErrorsMeters = new double[report.satellites().size()];
    int used = 0;
    for (SatelliteReport one : report.satellites()) {
      ChannelReading code = approach == null ? one.forStation() : one.forApproaches();
      LookAngles angles = one.angles();
      if (one.state() == SatelliteState.OK
          && code != null
          && code.state() == SatelliteState.OK
          && angles != null) {
        protection.add(
            one.satellite().constellation(),
            angles,
            one.pairFactor(),
            code.sigmaMeters(),
            code.error());
        rangeErrorsMeters[used++] = ranges.applyAsDouble(one, code);
      }
    }
    protection.solve();
    return protection.error(rangeErrorsMeters);
  }

  /** The station's error over its level, on the worse of the two axes; zero when unavailable. */
  public double errorRatio() {
    ProtectionLevels levels = report.levels();
    return levels == null || error == null
        ? 0
        : error.over(levels.verticalMeters(), levels.horizontalMeters());
  }

  /** The same for the worst approach. */
  double approachErrorRatio() {
    return approachErrors.stream().mapToDouble(ApproachError::ratio).max().orElse(0);
  }

  /** Whether the station was available with an error above a protection level. */
  public boolean exceedsLevel() {
    return errorRatio() > 1;
  }

  /**
   * The error on an approach's two axes, with the levels that should bound it. All are NaN while
   * the approach is unavailable.
   */
  public record ApproachError(double verticalMeters, double lateralMeters, ApproachLevels levels) {
    static final ApproachError NONE =
        new ApproachError(Double.NaN, Double.NaN, ApproachLevels.NONE);

    /** The error over its level, on the worse of the two axes; zero when unavailable. */
    public double ratio() {
      return Double.isNaN(verticalMeters)
          ? 0
          : Math.max(
              verticalMeters / levels.verticalMeters(), lateralMeters / levels.lateralMeters());
    }
  }
}
