package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.PreciseEphemeris;

/**
 * How far a healthy satellite's range may lie from its orbit's. The figures cover what real
 * stations show (docs/validation.md).
 */
final class RangeLimits {
  /** The constant's own error counts with this many of its sigmas. */
  static final double SIGMAS = 4;

  private static final Limits GPS = new Limits(5, 8, -2, 2, 25);
  private static final Limits QZSS = new Limits(5, 8, -1, 1, 25);
  private static final Limits GALILEO = new Limits(5, 8, -0.5, 3, 8);

  /** Receivers delay the two generations differently, and B1C and B2a have no known group delay. */
  private static final Limits BEIDOU = new Limits(10, 40, -1, 2, 13);

  /** Each frequency channel has a receiver bias of its own. */
  private static final Limits GLONASS = new Limits(15, 15, -0.25, 0.25, 28);

  /**
   * @param meters for errors of orbit, clock and troposphere, and the receiver's biases
   * @param withoutDelayMeters the same where the pair's group delay is not known
   * @param fromHours with {@code toHours}, the span around its reference time that an orbit fits
   * @param metersPerHourSquared how its error grows outside that span
   */
  private record Limits(
      double meters,
      double withoutDelayMeters,
      double fromHours,
      double toHours,
      double metersPerHourSquared) {}

  private RangeLimits() {}

  /** The limit before the errors of the constant and of the antenna's position are added. */
  static double meters(Ephemeris ephemeris, GpsTime time, boolean groupDelayKnown) {
    Limits limits =
        switch (ephemeris.satellite().constellation()) {
          case GPS -> GPS;
          case QZSS -> QZSS;
          case GALILEO -> GALILEO;
          case BEIDOU -> BEIDOU;
          case GLONASS -> GLONASS;
        };
    double fresh = groupDelayKnown ? limits.meters : limits.withoutDelayMeters;
    if (ephemeris instanceof PreciseEphemeris) {
      return fresh;
    }
    double hours = time.secondsSince(ephemeris.referenceTime()) / 3600;
    double outside = Math.max(0, Math.max(limits.fromHours - hours, hours - limits.toHours));
    return fresh + limits.metersPerHourSquared * outside * outside;
  }
}
