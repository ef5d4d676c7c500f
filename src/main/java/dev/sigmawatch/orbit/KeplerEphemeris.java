package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;

/**
 * The orbit of a GPS, Galileo, BeiDou or QZSS satellite, with the terms of IS-GPS-200 table 20-III.
 *
 * @param referenceTime toe; for BeiDou the broadcast value plus 14 s
 * @param issue IODE, IODnav or AODE
 */
public record KeplerEphemeris(
    Satellite satellite,
    GpsTime referenceTime,
    int issue,
    int health,
    Elements elements,
    Harmonics harmonics,
    Clock clock,
    SignalStatus signals)
    implements Ephemeris {

  /** Of a message that says nothing of its signals beyond the health word. */
  public KeplerEphemeris(
      Satellite satellite,
      GpsTime referenceTime,
      int issue,
      int health,
      Elements elements,
      Harmonics harmonics,
      Clock clock) {
    this(satellite, referenceTime, issue, health, elements, harmonics, clock, SignalStatus.UNKNOWN);
  }

  public KeplerEphemeris withSignals(SignalStatus other) {
    return new KeplerEphemeris(
        satellite, referenceTime, issue, health, elements, harmonics, clock, other);
  }

  /** √A, e, M0, Δn, Ω0, Ω dot, i0, IDOT and ω. */
  public record Elements(
      double sqrtSemiMajorAxis,
      double eccentricity,
      double meanAnomalyRad,
      double meanMotionCorrectionRadPerSecond,
      double ascendingNodeRad,
      double ascendingNodeRateRadPerSecond,
      double inclinationRad,
      double inclinationRateRadPerSecond,
      double perigeeRad) {}

  /** Corrections to the argument of latitude, the radius and the inclination. */
  public record Harmonics(
      double cucRad,
      double cusRad,
      double crcMeters,
      double crsMeters,
      double cicRad,
      double cisRad) {}

  /** toc, af0, af1 and af2. */
  public record Clock(
      GpsTime referenceTime, double biasSeconds, double drift, double driftRatePerSecond) {}
}
