package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.Troposphere;

/** A quiet ionosphere that follows the Sun, and a standard troposphere, above one station. */
final class Atmosphere {
  private static final double SECONDS_PER_DAY = 86_400;

  /** The Earth's radius over that of a thin ionosphere at a height of 350 km. */
  private static final double SHELL_RATIO = 6371.0 / (6371 + 350);

  private final double longitudeRad;
  private final double troposphereZenithMeters;
  private double ionosphereZenithMeters;

  Atmosphere(Ecef station) {
    Geodetic place = Geodetic.of(station);
    longitudeRad = place.longitudeRad();
    troposphereZenithMeters = Troposphere.zenithDelayMeters(station);
  }

  /** The ionosphere peaks at 14:00 local time. */
  void advanceTo(GpsTime time) {
    double fromPeakRad =
        2 * Math.PI * (time.secondsOfWeek() / SECONDS_PER_DAY - 14.0 / 24) + longitudeRad;
    ionosphereZenithMeters = 3 + 1.5 * Math.cos(fromPeakRad);
  }

  /** The delay of the code at 1575.42 MHz. */
  double ionosphereMeters(double sinElevation) {
    return ionosphereZenithMeters
        / Math.sqrt(1 - SHELL_RATIO * SHELL_RATIO * (1 - sinElevation * sinElevation));
  }

  double troposphereMeters(double sinElevation) {
    return troposphereZenithMeters * Troposphere.mapping(sinElevation);
  }
}
