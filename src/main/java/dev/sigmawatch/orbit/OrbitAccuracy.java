package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;

/**
 * How well an ephemeris predicts a healthy pseudorange at a receiver whose biases are not
 * calibrated. Four of these sigmas cover what real stations show. At the geodetic stations of
 * docs/validation.md, 99.9% of the residuals were within 5.5 m on GPS, 3.8 m on Galileo, 8.1 m with
 * SP3 orbits, 9.7 m on BeiDou and 11 m on GLONASS. A u-blox receiver's GLONASS reached 17 m. The
 * growth with age follows the 99th percentile of ESBC's old orbits against its current ones.
 *
 * @param sigmaMeters for the orbit, the clock, the troposphere and the code biases
 * @param sigmaWithoutDelayMeters the same where the ephemeris has no group delay for the signals
 * @param fromHours with {@code toHours}, the fit interval around an orbit's reference time
 * @param metersPerHourSquared how the sigma grows outside the fit interval
 */
public record OrbitAccuracy(
    double sigmaMeters,
    double sigmaWithoutDelayMeters,
    double fromHours,
    double toHours,
    double metersPerHourSquared) {
  private static final OrbitAccuracy GPS = new OrbitAccuracy(1.25, 2, -2, 2, 6.25);
  private static final OrbitAccuracy QZSS = new OrbitAccuracy(1.25, 2, -1, 1, 6.25);
  private static final OrbitAccuracy GALILEO = new OrbitAccuracy(1.25, 2, -0.5, 3, 2);

  /**
   * Receivers delay the two generations differently. Only calibration gives B1C's and B2a's group
   * delays.
   */
  private static final OrbitAccuracy BEIDOU = new OrbitAccuracy(2.5, 10, -1, 2, 3.25);

  /** A receiver has another bias on each frequency channel. */
  private static final OrbitAccuracy GLONASS = new OrbitAccuracy(3.75, 3.75, -0.25, 0.25, 7);

  public static OrbitAccuracy of(Constellation constellation) {
    return switch (constellation) {
      case GPS -> GPS;
      case QZSS -> QZSS;
      case GALILEO -> GALILEO;
      case BEIDOU -> BEIDOU;
      case GLONASS -> GLONASS;
    };
  }

  public double sigmaMeters(boolean groupDelayKnown) {
    return groupDelayKnown ? sigmaMeters : sigmaWithoutDelayMeters;
  }

  /** What to add to the sigma for an orbit that is used outside its fit interval; zero inside. */
  public double ageingMeters(Ephemeris ephemeris, GpsTime time) {
    if (ephemeris instanceof PreciseEphemeris) {
      return 0;
    }
    double hours = time.secondsSince(ephemeris.referenceTime()) / 3600;
    double outside = Math.max(0, Math.max(fromHours - hours, hours - toHours));
    return metersPerHourSquared * outside * outside;
  }
}
