package dev.sigmawatch.gnss;

import java.util.List;

/**
 * All that one receiver observed at one instant. Its lists must not be modified once it is created.
 *
 * @param time the receiver's time tag, unrounded
 * @param satellites each satellite at most once, in any order
 * @param restart nothing is continuous with the epoch before: another station, a power failure or a
 *     moved antenna
 * @param smoothing what the messages of this epoch declare
 */
public record Epoch(
    GpsTime time, List<SatelliteObservations> satellites, boolean restart, Smoothing smoothing) {
  /** The same observations, marked as not continuous with the epoch before. */
  public Epoch asRestart() {
    return new Epoch(time, satellites, true, smoothing);
  }

  /** The same instant with other observations. */
  public Epoch withSatellites(List<SatelliteObservations> others) {
    return new Epoch(time, others, restart, smoothing);
  }
}
