package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.orbit.Orbits;

/** The path of one satellite's signal to the station, as the satellite rises and sets. */
final class SignalPath {
  /** The receiver tracks what is above 5°. */
  private static final double MASK_RAD = Math.toRadians(5);

  /** Faster than any navigation satellite climbs. */
  private static final double MAX_CLIMB_RAD_PER_SECOND = Math.toRadians(0.012);

  /** A satellite's range changes by a centimetre at most in this time. */
  private static final double FLIGHT_TOLERANCE_SECONDS = 1e-5;

  private final Spacecraft spacecraft;
  private final Horizon horizon;
  private long hiddenUntilNanos = Long.MIN_VALUE;
  private double flightSeconds = 0.08;
  private double elevationRad;

  SignalPath(Spacecraft spacecraft, Horizon horizon) {
    this.spacecraft = spacecraft;
    this.horizon = horizon;
  }

  Spacecraft spacecraft() {
    return spacecraft;
  }

  /** Updates the geometry to a later time, and returns whether the satellite is above the mask. */
  boolean advanceTo(GpsTime time) {
    if (time.nanos() < hiddenUntilNanos) {
      return false;
    }
    Ephemeris orbit = spacecraft.broadcastAt(time);
    Ecef source;
    double guessSeconds;
    do {
      guessSeconds = flightSeconds;
      source =
          Orbits.afterFlight(Orbits.position(orbit, time.plusSeconds(-guessSeconds)), guessSeconds);
      flightSeconds =
          source.distanceMeters(horizon.origin()) / Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
    } while (Math.abs(flightSeconds - guessSeconds) > FLIGHT_TOLERANCE_SECONDS);
    elevationRad = horizon.anglesTo(source).elevationRad();
    if (elevationRad < MASK_RAD) {
      hiddenUntilNanos =
          time.plusSeconds((MASK_RAD - elevationRad) / MAX_CLIMB_RAD_PER_SECOND).nanos();
    }
    return elevationRad >= MASK_RAD;
  }

  double elevationRad() {
    return elevationRad;
  }

  double flightSeconds() {
    return flightSeconds;
  }

  /** The lowest elevation during the next {@code seconds}. */
  double lowestRad(GpsTime now, double seconds) {
    Ephemeris orbit = spacecraft.broadcastAt(now);
    double lowestRad = Math.PI;
    for (int step = 0; step <= 16; step++) {
      Ecef position = Orbits.position(orbit, now.plusSeconds(seconds * step / 16));
      lowestRad = Math.min(lowestRad, horizon.anglesTo(position).elevationRad());
    }
    return lowestRad;
  }
}
