package dev.sigmawatch.gnss;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The signals of one satellite at one epoch, each at most once.
 *
 * @param glonassChannel from -7 to 6, or {@link #NO_CHANNEL}
 */
public record SatelliteObservations(
    Satellite satellite, int glonassChannel, List<Observation> observations) {
  /** Not a GLONASS satellite, or its channel is not known yet. */
  public static final int NO_CHANNEL = Integer.MIN_VALUE;

  public @Nullable Observation find(Signal signal) {
    for (int i = 0; i < observations.size(); i++) {
      Observation observation = observations.get(i);
      if (observation.signal().equals(signal)) {
        return observation;
      }
    }
    return null;
  }

  /** NaN for a GLONASS satellite whose channel is unknown. */
  public double wavelengthMeters(Signal signal) {
    return signal.wavelengthMeters(satellite.constellation(), glonassChannel);
  }
}
