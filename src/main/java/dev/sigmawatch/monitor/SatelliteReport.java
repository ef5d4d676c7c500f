package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import org.jspecify.annotations.Nullable;

/**
 * One satellite in view at one epoch. A figure that is not known is NaN.
 *
 * @param codeBiasMeters the ionosphere-free code bias that the model removed at this elevation
 * @param calibrated whether the sigma comes from a calibrated curve and not the default one
 * @param alarmMonitor the monitor whose alarm is latched, if any
 * @param fastCusum NaN while the fast monitor does not cover this satellite
 * @param fastWarning whether a warning of the fast monitor stands
 * @param noise null when this epoch gave no code minus carrier
 */
public record SatelliteReport(
    Satellite satellite,
    @Nullable SignalPair signals,
    SatelliteState state,
    @Nullable LookAngles angles,
    double sigmaNominalMeters,
    double sigmaInflatedMeters,
    double codeBiasMeters,
    double cusum,
    boolean calibrated,
    @Nullable MonitorKind alarmMonitor,
    double fastCusum,
    boolean fastWarning,
    @Nullable NoiseReading noise) {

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
        cusum,
        calibrated,
        alarmMonitor,
        fastCusum,
        fastWarning,
        noise);
  }
}
