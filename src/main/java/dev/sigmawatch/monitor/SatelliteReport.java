package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.RangeError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One satellite in view at one epoch. A figure that is not known is NaN.
 *
 * @param sigmaInflatedMeters weights the satellite: the buffer ratio times the nominal sigma, or
 *     σ_d if that is more
 * @param codeBiasMeters the ionosphere-free code bias that the model removed at this elevation
 * @param calibrated whether the sigma comes from a calibrated curve and not the default one
 * @param alarmDetector the detector whose alarm is latched, if any
 * @param withheldBy the check that objects at this epoch, if any
 * @param readings one for each satellite detector with a statistic, the variance monitor's first
 * @param noise null when this epoch gave no code minus carrier
 * @param range null without that or without an orbit
 * @param error what the station's levels take for its error: that of {@code range} where the level
 *     is measured, and else the noise
 * @param smoothed null at a station without an approach
 */
public record SatelliteReport(
    Satellite satellite,
    @Nullable SignalPair signals,
    SatelliteState state,
    @Nullable LookAngles angles,
    double sigmaNominalMeters,
    double sigmaInflatedMeters,
    double codeBiasMeters,
    boolean calibrated,
    @Nullable String alarmDetector,
    @Nullable Withholding withheldBy,
    List<Reading> readings,
    @Nullable NoiseReading noise,
    @Nullable RangeReading range,
    RangeError error,
    @Nullable SmoothedReading smoothed) {

  /** The variance monitor's sum. */
  public double cusum() {
    return readings.get(0).statistic();
  }

  /**
   * The detector whose alarm is latched, as a constant.
   *
   * @deprecated use {@link #alarmDetector}
   */
  @Deprecated
  public @Nullable MonitorKind alarmMonitor() {
    return alarmDetector == null ? null : MonitorKind.named(alarmDetector);
  }

  /**
   * NaN while the fast monitor does not cover this satellite.
   *
   * @deprecated use {@link #readings}
   */
  @Deprecated
  public double fastCusum() {
    return Reading.find(readings, FastDetector.KIND).statistic();
  }

  /**
   * Whether a warning of the fast monitor stands.
   *
   * @deprecated use {@link #readings}
   */
  @Deprecated
  public boolean fastWarning() {
    return Reading.find(readings, FastDetector.KIND).isWarning();
  }

  /** Whether both the raw and the smoothed code are vouched for. */
  @Internal
  public boolean isInApproaches() {
    return state == SatelliteState.OK && smoothed != null && smoothed.state() == SatelliteState.OK;
  }

  /** The nominal sigma of the smoothed code; NaN unless that may be used. */
  @Internal
  public double sigmaSmoothedMeters() {
    return smoothed != null && isInApproaches() ? smoothed.sigmaMeters() : Double.NaN;
  }

  /** With its smoothed code, and the reading of that code's CUSUM. */
  SatelliteReport with(SmoothedReading code, Reading cusum) {
    return new SatelliteReport(
        satellite,
        signals,
        state,
        angles,
        sigmaNominalMeters,
        sigmaInflatedMeters,
        codeBiasMeters,
        calibrated,
        alarmDetector,
        withheldBy,
        Lists.plus(readings, cusum),
        noise,
        range,
        error,
        code);
  }

  /** The same satellite, no longer vouched for. */
  SatelliteReport withoutOk() {
    if (state != SatelliteState.OK) {
      return this;
    }
    return new SatelliteReport(
        satellite,
        signals,
        SatelliteState.WARMING,
        angles,
        sigmaNominalMeters,
        sigmaInflatedMeters,
        codeBiasMeters,
        calibrated,
        alarmDetector,
        withheldBy,
        readings,
        noise,
        range,
        error,
        smoothed == null ? null : smoothed.withoutOk());
  }
}
