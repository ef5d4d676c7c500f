package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LeapSeconds;
import dev.sigmawatch.orbit.KeplerOrbit;

/** Arithmetic on time tags, which count milliseconds and wrap every week or day. */
final class TimeTags {
  static final int HOUR_MILLIS = 3_600_000;
  static final int DAY_MILLIS = 24 * HOUR_MILLIS;
  static final int WEEK_MILLIS = 7 * DAY_MILLIS;

  /** GPS time minus BeiDou time. */
  static final int BEIDOU_LAG_MILLIS = KeplerOrbit.BEIDOU_LAG_SECONDS * 1000;

  /** GLONASS time minus UTC. */
  static final int MOSCOW_LEAD_MILLIS = 3 * HOUR_MILLIS;

  /** The low bits of a GLONASS tag, which hold the time of day. The weekday is above them. */
  static final int GLONASS_DAY_BITS = 27;

  /** Tags this close name one epoch. It is well under the interval of a 50 Hz receiver. */
  private static final int TOLERANCE_MILLIS = 5;

  private TimeTags() {}

  static long millis(GpsTime time) {
    return Math.floorDiv(time.nanos() + 500_000, 1_000_000);
  }

  static GpsTime time(long millis) {
    return new GpsTime(millis * 1_000_000);
  }

  /** The difference of smallest size that equals {@code millis} modulo the period. */
  static int wrap(long millis, int periodMillis) {
    return Math.floorMod(millis + periodMillis / 2, periodMillis) - periodMillis / 2;
  }

  static boolean same(long first, long second, int periodMillis) {
    return Math.abs(wrap(first - second, periodMillis)) <= TOLERANCE_MILLIS;
  }

  /** Milliseconds since the start of GPS week 0, as a GLONASS clock reads them. */
  static long glonassMillis(GpsTime time) {
    return millis(time) - LeapSeconds.at(time) * 1000L + MOSCOW_LEAD_MILLIS;
  }

  /** The 30-bit tag of an MSM. */
  static int msmTag(Constellation constellation, GpsTime time) {
    if (constellation == Constellation.GLONASS) {
      int ofWeek = Math.floorMod(glonassMillis(time), WEEK_MILLIS);
      return (ofWeek / DAY_MILLIS) << GLONASS_DAY_BITS | (ofWeek % DAY_MILLIS);
    }
    int lag = constellation == Constellation.BEIDOU ? BEIDOU_LAG_MILLIS : 0;
    return Math.floorMod(millis(time) - lag, WEEK_MILLIS);
  }
}
