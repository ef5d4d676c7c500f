package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.DeclaredAccuracy;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.GlonassEphemeris;
import org.jspecify.annotations.Nullable;

/** Message 1020, the GLONASS ephemeris. It gives a time of day and no date that can be trusted. */
final class GlonassMessage {
  static final int TYPE = 1020;

  /** What is added to a frequency channel wherever RTCM3 carries one. */
  static final int CHANNEL_OFFSET = 7;

  private static final int BITS_AFTER_TYPE = 348;

  /** From Δτn to the end: age, day number and time scale corrections. */
  private static final int TRAILING_BITS = 107;

  /** DF104 and DF105. A clear Cn means that the satellite is not to be used. */
  private static final int CN_CLEAR_AND_AVAILABLE = 0b01;

  private static final int TB_UNIT_MILLIS = 900_000;
  private static final double VELOCITY_UNIT = 1000 * 0x1p-20;
  private static final double POSITION_UNIT = 1000 * 0x1p-11;
  private static final double ACCELERATION_UNIT = 1000 * 0x1p-30;
  private static final double GAMMA_UNIT = 0x1p-40;
  private static final double TAU_UNIT = 0x1p-30;

  private GlonassMessage() {}

  /** The channel that a field names, or {@link SatelliteObservations#NO_CHANNEL}. */
  static int channel(int field) {
    return field <= 13 ? field - CHANNEL_OFFSET : SatelliteObservations.NO_CHANNEL;
  }

  /**
   * Reads what follows the message number. The reference time is tb as sent, counted from the GPS
   * origin, and {@link #dated} adds the date. Null if the message is short or describes no orbit.
   */
  static @Nullable GlonassEphemeris read(Bits.Reader in) {
    if (in.remaining() < BITS_AFTER_TYPE) {
      return null;
    }
    int number = in.unsigned(6);
    int channel = channel(in.unsigned(5));
    boolean flaggedInAlmanac = in.unsigned(2) == CN_CLEAR_AND_AVAILABLE;
    in.skip(14); // P1, tk
    int health = in.unsigned(1) | (flaggedInAlmanac ? 1 : 0);
    in.skip(1); // P2
    int tbMillis = in.unsigned(7) * TB_UNIT_MILLIS;
    AxisState x = AxisState.read(in);
    AxisState y = AxisState.read(in);
    AxisState z = AxisState.read(in);
    in.skip(1); // P3
    double gamma = in.signMagnitude(11) * GAMMA_UNIT;
    in.skip(3); // P, and ln, which some receivers set on healthy satellites
    double tau = in.signMagnitude(22) * TAU_UNIT;
    in.skip(11); // Δτn, En, P4
    boolean inaccurate = DeclaredAccuracy.isPoorIndex(Constellation.GLONASS, in.unsigned(4));
    Ecef position = new Ecef(x.position, y.position, z.position);
    if (!Satellite.isValidNumber(number)
        || channel == SatelliteObservations.NO_CHANNEL
        || tbMillis > TimeTags.DAY_MILLIS
        || position.radiusMeters() < 2e7) { // the orbit's radius is 25,500 km
      return null;
    }
    return new GlonassEphemeris(
        Satellite.of(Constellation.GLONASS, number),
        TimeTags.time(tbMillis),
        channel,
        health | (inaccurate ? 1 : 0),
        position,
        new GlonassEphemeris.Rate(x.velocity, y.velocity, z.velocity),
        new GlonassEphemeris.Rate(x.acceleration, y.acceleration, z.acceleration),
        -tau,
        gamma);
  }

  /**
   * Puts what {@link #read} gave between 18 hours before and 6 hours after {@code sent}. Receivers
   * repeat the orbits of satellites that set long ago, and those must not land in the future.
   */
  static GlonassEphemeris dated(GlonassEphemeris read, GpsTime sent, int leapSeconds) {
    long ofDay =
        TimeTags.millis(read.referenceTime()) - TimeTags.MOSCOW_LEAD_MILLIS + leapSeconds * 1000L;
    long middle = TimeTags.millis(sent) - 6L * TimeTags.HOUR_MILLIS;
    return new GlonassEphemeris(
        read.satellite(),
        TimeTags.time(middle + TimeTags.wrap(ofDay - middle, TimeTags.DAY_MILLIS)),
        read.channel(),
        read.health(),
        read.position(),
        read.velocity(),
        read.acceleration(),
        read.clockBiasSeconds(),
        read.clockDrift());
  }

  /** The whole payload. */
  static byte[] write(GlonassEphemeris orbit, GpsTime sent) {
    int tkSeconds = Math.floorMod(TimeTags.glonassMillis(sent), TimeTags.DAY_MILLIS) / 1000;
    long tb = (TimeTags.glonassMillis(orbit.referenceTime()) + TB_UNIT_MILLIS / 2) / TB_UNIT_MILLIS;
    Bits.Writer out = new Bits.Writer().put(12, TYPE);
    out.put(6, orbit.satellite().number()).put(5, orbit.channel() + CHANNEL_OFFSET).put(4, 0);
    out.put(5, tkSeconds / 3600).put(6, tkSeconds / 60 % 60).put(1, tkSeconds / 30 % 2);
    out.flag(orbit.health() != 0).put(1, tb % 2);
    out.put(7, tb % (TimeTags.DAY_MILLIS / TB_UNIT_MILLIS));
    new AxisState(orbit.velocity().x(), orbit.position().xMeters(), orbit.acceleration().x())
        .write(out);
    new AxisState(orbit.velocity().y(), orbit.position().yMeters(), orbit.acceleration().y())
        .write(out);
    new AxisState(orbit.velocity().z(), orbit.position().zMeters(), orbit.acceleration().z())
        .write(out);
    out.put(1, 0).signMagnitude(11, Math.round(orbit.clockDrift() / GAMMA_UNIT));
    out.put(3, 0).signMagnitude(22, Math.round(-orbit.clockBiasSeconds() / TAU_UNIT));
    for (int i = 0; i < TRAILING_BITS; i++) {
      out.flag(false);
    }
    return out.toBytes();
  }

  /** The state along one axis, in metres and seconds. */
  private record AxisState(double velocity, double position, double acceleration) {
    static AxisState read(Bits.Reader in) {
      return new AxisState(
          in.signMagnitude(24) * VELOCITY_UNIT,
          in.signMagnitude(27) * POSITION_UNIT,
          in.signMagnitude(5) * ACCELERATION_UNIT);
    }

    void write(Bits.Writer out) {
      out.signMagnitude(24, Math.round(velocity / VELOCITY_UNIT))
          .signMagnitude(27, Math.round(position / POSITION_UNIT))
          .signMagnitude(5, Math.round(acceleration / ACCELERATION_UNIT));
    }
  }
}
