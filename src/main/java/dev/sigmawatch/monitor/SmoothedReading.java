package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.integrity.RangeError;

/**
 * One satellite's smoothed code at one epoch. The sigmas are nominal, and a figure that is not
 * known is NaN.
 *
 * @param state as the smoothed monitor alone sees it
 * @param sigmaMeters covers the filter's age, and with the buffer ratio also σ_d
 * @param noiseMeters the smoothed code minus carrier, less its constant as known before this epoch
 * @param error what the approaches' levels take for its error
 * @param airborneFactor by how much the satellite's pair magnifies the noise of one signal
 */
@Internal
public record SmoothedReading(
    SatelliteState state,
    double sigmaMeters,
    double noiseMeters,
    RangeError error,
    double airborneFactor) {

  /** Of a satellite whose smoothed code was not measured. */
  static SmoothedReading without(SatelliteState state) {
    return new SmoothedReading(state, Double.NaN, Double.NaN, RangeError.UNKNOWN, Double.NaN);
  }

  /** The same reading, no longer vouched for. */
  SmoothedReading withoutOk() {
    return state != SatelliteState.OK
        ? this
        : new SmoothedReading(
            SatelliteState.WARMING, sigmaMeters, noiseMeters, error, airborneFactor);
  }
}
