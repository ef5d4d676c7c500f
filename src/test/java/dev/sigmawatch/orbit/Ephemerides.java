package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.GlonassEphemeris.Rate;
import dev.sigmawatch.orbit.KeplerEphemeris.Clock;
import dev.sigmawatch.orbit.KeplerEphemeris.Elements;
import dev.sigmawatch.orbit.KeplerEphemeris.Harmonics;
import java.util.function.DoubleUnaryOperator;

/** Made-up orbits with a chosen date and health. */
public final class Ephemerides {
  public static final GpsTime START = GpsTime.of(2300, 0);

  private Ephemerides() {}

  public static Ephemeris of(Satellite satellite, GpsTime time, int health) {
    return of(satellite, time, health, value -> value);
  }

  /** With every number passed through {@code damage}. */
  public static Ephemeris of(
      Satellite satellite, GpsTime time, int health, DoubleUnaryOperator damage) {
    double[] v =
        satellite.constellation() == Constellation.GLONASS
            ? new double[] {25_500_000, 0, 0, 0, -176, 3577, 1e-6, 0, 0, 1e-5, 0}
            : new double[] {5153.7, 0.01, 1, 4e-9, 2, -8e-9, 0.96, 1e-10, -1, 1e-6, 200, 1e-5};
    for (int i = 0; i < v.length; i++) {
      v[i] = damage.applyAsDouble(v[i]);
    }
    if (satellite.constellation() == Constellation.GLONASS) {
      return new GlonassEphemeris(
          satellite,
          time,
          5,
          health,
          new Ecef(v[0], v[1], v[2]),
          new Rate(v[3], v[4], v[5]),
          new Rate(v[6], v[7], v[8]),
          v[9],
          v[10]);
    }
    return new KeplerEphemeris(
        satellite,
        time,
        1,
        health,
        new Elements(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]),
        new Harmonics(v[9], 0, v[10], 0, 0, 0),
        new Clock(time, v[11], 0, 0));
  }
}
