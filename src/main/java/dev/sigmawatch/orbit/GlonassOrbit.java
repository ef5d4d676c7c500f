package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.GlonassEphemeris.Rate;

/** Propagates a GLONASS state vector by the equations of motion of the GLONASS ICD. */
public final class GlonassOrbit {
  /** The Earth's gravitational constant in m³/s², in PZ-90. */
  public static final double GRAVITY = 3.9860044e14;

  public static final double EARTH_RATE_RAD_PER_SECOND = 7.292115e-5;

  private static final double EARTH_RADIUS_METERS = 6_378_136.0;
  private static final double SECOND_ZONAL_HARMONIC = 1.0826257e-3;

  /** The Runge-Kutta error stays at centimetres over the half hour that a message is made for. */
  private static final double MAX_STEP_SECONDS = 120;

  private GlonassOrbit() {}

  /** The same orbit and clock, referred to another time. */
  public static GlonassEphemeris movedTo(GlonassEphemeris from, GpsTime time) {
    Ecef position = from.position();
    Rate velocity = from.velocity();
    double[] state = {
      position.xMeters(),
      position.yMeters(),
      position.zMeters(),
      velocity.x(),
      velocity.y(),
      velocity.z()
    };
    double ageSeconds = time.secondsSince(from.referenceTime());
    int steps = (int) Math.ceil(Math.abs(ageSeconds) / MAX_STEP_SECONDS);
    for (int step = 0; step < steps; step++) {
      advance(state, from.acceleration(), ageSeconds / steps);
    }
    return new GlonassEphemeris(
        from.satellite(),
        time,
        from.channel(),
        from.health(),
        new Ecef(state[0], state[1], state[2]),
        new Rate(state[3], state[4], state[5]),
        from.acceleration(),
        clockOffsetSeconds(from, time),
        from.clockDrift());
  }

  static double clockOffsetSeconds(GlonassEphemeris ephemeris, GpsTime time) {
    return ephemeris.clockBiasSeconds()
        + ephemeris.clockDrift() * time.secondsSince(ephemeris.referenceTime());
  }

  /** Whether the satellite is on a nearly circular orbit of about 25,500 km. NaN fails. */
  static boolean isPlausible(GlonassEphemeris ephemeris) {
    Ecef position = ephemeris.position();
    Rate velocity = ephemeris.velocity();
    Rate lunisolar = ephemeris.acceleration();
    double radiusMeters = position.radiusMeters();
    double inertialX = velocity.x() - EARTH_RATE_RAD_PER_SECOND * position.yMeters();
    double inertialY = velocity.y() + EARTH_RATE_RAD_PER_SECOND * position.xMeters();
    double speed =
        Math.sqrt(inertialX * inertialX + inertialY * inertialY + velocity.z() * velocity.z());
    double radialSpeed =
        (position.xMeters() * inertialX
                + position.yMeters() * inertialY
                + position.zMeters() * velocity.z())
            / radiusMeters;
    return Math.abs(radiusMeters - 25_500_000) < 1_500_000
        && Math.abs(speed - Math.sqrt(GRAVITY / radiusMeters)) < 100
        && Math.abs(radialSpeed) < 200
        && Math.abs(lunisolar.x()) + Math.abs(lunisolar.y()) + Math.abs(lunisolar.z()) < 1e-3
        && ephemeris.channel() >= -7
        && ephemeris.channel() <= 6
        && Double.isFinite(ephemeris.clockBiasSeconds() + ephemeris.clockDrift());
  }

  /** One step of the classical Runge-Kutta method. */
  private static void advance(double[] state, Rate lunisolar, double seconds) {
    double[] first = derivative(state, state, 0, lunisolar);
    double[] second = derivative(state, first, seconds / 2, lunisolar);
    double[] third = derivative(state, second, seconds / 2, lunisolar);
    double[] fourth = derivative(state, third, seconds, lunisolar);
    for (int i = 0; i < state.length; i++) {
      state[i] += seconds / 6 * (first[i] + 2 * second[i] + 2 * third[i] + fourth[i]);
    }
  }

  /** The derivative at the point that lies {@code seconds} from the state along {@code trend}. */
  private static double[] derivative(
      double[] state, double[] trend, double seconds, Rate lunisolar) {
    double x = state[0] + seconds * trend[0];
    double y = state[1] + seconds * trend[1];
    double z = state[2] + seconds * trend[2];
    double vx = state[3] + seconds * trend[3];
    double vy = state[4] + seconds * trend[4];
    double vz = state[5] + seconds * trend[5];
    double radiusSquared = x * x + y * y + z * z;
    double central = GRAVITY / (radiusSquared * Math.sqrt(radiusSquared));
    double oblate =
        1.5
            * SECOND_ZONAL_HARMONIC
            * central
            * EARTH_RADIUS_METERS
            * EARTH_RADIUS_METERS
            / radiusSquared;
    double common = -central - oblate * (1 - 5 * z * z / radiusSquared);
    double rate = EARTH_RATE_RAD_PER_SECOND;
    return new double[] {
      vx,
      vy,
      vz,
      (common + rate * rate) * x + 2 * rate * vy + lunisolar.x(),
      (common + rate * rate) * y - 2 * rate * vx + lunisolar.y(),
      (common - 2 * oblate) * z + lunisolar.z()
    };
  }
}
