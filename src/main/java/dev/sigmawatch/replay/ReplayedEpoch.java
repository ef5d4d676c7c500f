package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.Geometry;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ChannelReading;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.SatelliteState;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A monitor's report beside what is known of the truth.
 *
 * @param clean the report on the same epoch without the injected faults; null if none were injected
 * @param error of the protected solution; null when unavailable
 * @param approachErrors one for each approach of the report
 */
public record ReplayedEpoch(
    StationReport report,
    @Nullable StationReport clean,
    Geometry.@Nullable PositionError error,
    List<ApproachError> approachErrors) {

  /** With the noise that the monitor measured for the approaches' errors. */
  public ReplayedEpoch(
      StationReport report, @Nullable StationReport clean, Geometry.@Nullable PositionError error) {
    this(report, clean, error, ApproachError.of(report, ReplayedEpoch::measuredSmoothedMeters));
  }

  /** An epoch of a single pass, which knows no error but the noise that the monitor measured. */
  public static ReplayedEpoch asMeasured(StationReport report) {
    return new ReplayedEpoch(report, null, measuredError(report));
  }

  static Geometry.@Nullable PositionError measuredError(StationReport report) {
    return error(report, ReplayedEpoch::measuredNoiseMeters);
  }

  private static double measuredSmoothedMeters(SatelliteReport satellite) {
    ChannelReading reading = satellite.forApproaches();
    return reading == null ? 0 : reading.noiseMeters();
  }

  private static double measuredNoiseMeters(SatelliteReport satellite) {
    NoiseReading reading = satellite.noise();
    return reading == null ? 0 : reading.noiseMeters();
  }

  /** The error that these range errors cause in the protected solution; null when unavailable. */
  static Geometry.@Nullable PositionError error(
      StationReport report, ToDoubleFunction<SatelliteReport> rangeErrorMeters) {
    if (!report.available()) {
      return null;
    }
    Geometry geometry = new Geometry();
    for (SatelliteReport satellite : report.satellites()) {
      LookAngles angles = satellite.angles();
      if (satellite.state() == SatelliteState.OK && angles != null) {
        geometry.add(
            satellite.satellite().constellation(),
            angles,
            satellite.sigmaInflatedMeters(),
            rangeErrorMeters.applyAsDouble(satellite));
      }
    }
    return geometry.error();
  }

  /** The error over its level, on the worse of the two axes; zero when unavailable. */
  public double errorRatio() {
    ProtectionLevels levels = report.levels();
    return levels == null || error == null
        ? 0
        : Math.max(
            error.verticalMeters() / levels.verticalMeters(),
            error.horizontalMeters() / levels.horizontalMeters());
  }

  /** The same over the approaches. */
  double approachErrorRatio() {
    double worst = 0;
    for (ApproachError one : approachErrors) {
      worst = Math.max(worst, one.ratio());
    }
    return worst;
  }

  /** Whether the station was available with an error above a protection level. */
  public boolean exceedsLevel() {
    return errorRatio() > 1;
  }
}
