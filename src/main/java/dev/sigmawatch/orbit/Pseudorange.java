package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import org.jspecify.annotations.Nullable;

/**
 * A measured range to a known point.
 *
 * @param satellite its position when the signal left
 * @param meters free of the satellite's clock
 */
record Pseudorange(Constellation constellation, Ecef satellite, double meters) {
  /** Null without a code, or without a healthy orbit. */
  static @Nullable Pseudorange of(
      SatelliteObservations observed, GpsTime timeTag, OrbitStore orbits) {
    Ephemeris ephemeris = orbits.find(observed.satellite(), timeTag);
    if (ephemeris == null || (BandHealth.flags(ephemeris) & BandHealth.ALL_BANDS) != 0) {
      return null;
    }
    int channel =
        ephemeris instanceof GlonassEphemeris glonass
            ? glonass.channel()
            : observed.glonassChannel();
    double codeMeters = codeMeters(observed, channel);
    double light = Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
    double clockSeconds = Orbits.clockOffsetSeconds(ephemeris, timeTag);
    // The receiver's clock error is in both the tag and the code, and cancels.
    double earlierSeconds = codeMeters / light + clockSeconds;
    if (!(Math.abs(earlierSeconds) < 1)) {
      return null;
    }
    return new Pseudorange(
        observed.satellite().constellation(),
        Orbits.position(ephemeris, timeTag.plusSeconds(-earlierSeconds)),
        earlierSeconds * light);
  }

  /**
   * The code on the highest carrier, which the ionosphere delays least, or NaN. The ionosphere-free
   * combination would triple the noise and BeiDou's group delays, and so do more harm than good.
   */
  private static double codeMeters(SatelliteObservations observed, int channel) {
    double highestHz = 0;
    double meters = Double.NaN;
    for (Observation observation : observed.observations()) {
      double hertz =
          observation.signal().frequencyHz(observed.satellite().constellation(), channel);
      if (observation.codeMeters() > 0 && hertz > highestHz) {
        highestHz = hertz;
        meters = observation.codeMeters();
      }
    }
    return meters;
  }
}
