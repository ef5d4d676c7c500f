package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;

/** What an ephemeris of any kind says. */
public final class Orbits {
  private Orbits() {}

  /** The satellite's position in the Earth-fixed frame of that instant. */
  public static Ecef position(Ephemeris ephemeris, GpsTime time) {
    if (ephemeris instanceof PreciseEphemeris precise) {
      return precise.position(time);
    }
    return ephemeris instanceof KeplerEphemeris kepler
        ? KeplerOrbit.position(kepler, time)
        : GlonassOrbit.movedTo((GlonassEphemeris) ephemeris, time).position();
  }

  /**
   * How far the satellite's clock is ahead, with the relativistic term and without the group delay
   * of any signal.
   */
  public static double clockOffsetSeconds(Ephemeris ephemeris, GpsTime time) {
    if (ephemeris instanceof PreciseEphemeris precise) {
      return precise.clockOffsetSeconds(time);
    }
    return ephemeris instanceof KeplerEphemeris kepler
        ? KeplerOrbit.clockOffsetSeconds(kepler, time)
        : GlonassOrbit.clockOffsetSeconds((GlonassEphemeris) ephemeris, time);
  }

  /** A position in the Earth-fixed frame of some seconds later, when its signal arrives. */
  public static Ecef afterFlight(Ecef position, double flightSeconds) {
    return turnedEast(
        position, -KeplerOrbit.earthRateRadPerSecond(Constellation.GPS) * flightSeconds);
  }

  /**
   * Whether a navigation satellite could be on this broadcast orbit. Such an orbit never gives NaN.
   */
  static boolean isPlausible(Ephemeris ephemeris) {
    return ephemeris.referenceTime().isDated()
        && (ephemeris instanceof KeplerEphemeris kepler
            ? KeplerOrbit.isPlausible(kepler)
            : GlonassOrbit.isPlausible((GlonassEphemeris) ephemeris));
  }

  static Ecef turnedEast(Ecef position, double angleRad) {
    double sine = Math.sin(angleRad);
    double cosine = Math.cos(angleRad);
    return new Ecef(
        position.xMeters() * cosine - position.yMeters() * sine,
        position.xMeters() * sine + position.yMeters() * cosine,
        position.zMeters());
  }
}
