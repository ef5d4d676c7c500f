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
 * @param meters free of the satellite's clock, and of the ionosphere if two bands were tracked
 */
record Pseudorange(Constellation constellation, Ecef satellite, double meters) {
  /** Closer carriers would amplify the noise more than the ionosphere is worth. */
  private static final double MIN_SEPARATION_HZ = 200e6;

  /** Null without a code, or without a healthy orbit. */
  static @Nullable Pseudorange of(
      SatelliteObservations observed, GpsTime timeTag, OrbitStore orbits) {
    Ephemeris ephemeris = orbits.find(observed.satellite(), timeTag);
    if (ephemeris == null || !OrbitRules.isHealthy(ephemeris)) {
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

  /** The ionosphere-free code of the outermost carriers, else the highest carrier's, else NaN. */
  private static double codeMeters(SatelliteObservations observed, int channel) {
    double highHz = 0;
    double lowHz = Double.MAX_VALUE;
    double highMeters = Double.NaN;
    double lowMeters = Double.NaN;
    for (Observation observation : observed.observations()) {
      double hertz =
          observation.signal().frequencyHz(observed.satellite().constellation(), channel);
      if (observation.codeMeters() > 0 && hertz > highHz) {
        highHz = hertz;
        highMeters = observation.codeMeters();
      }
      if (observation.codeMeters() > 0 && hertz < lowHz) {
        lowHz = hertz;
        lowMeters = observation.codeMeters();
      }
    }
    if (highHz - lowHz < MIN_SEPARATION_HZ) {
      return highMeters;
    }
    double gamma = highHz * highHz / (lowHz * lowHz);
    return (gamma * highMeters - lowMeters) / (gamma - 1);
  }
}
