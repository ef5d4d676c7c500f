package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.orbit.KeplerEphemeris.Clock;
import dev.sigmawatch.orbit.KeplerEphemeris.Elements;
import dev.sigmawatch.orbit.KeplerEphemeris.Harmonics;

/** The user algorithm of IS-GPS-200 table 20-IV, which Galileo, BeiDou and QZSS share. */
public final class KeplerOrbit {
  /** GPS time minus BeiDou time. */
  public static final int BEIDOU_LAG_SECONDS = 14;

  /** BeiDou gives a geostationary orbit in a frame tilted by this much (BDS-SIS-ICD-B1I). */
  private static final double GEOSTATIONARY_TILT_RAD = Math.toRadians(5);

  private KeplerOrbit() {}

  /** The Earth's rate of rotation in this constellation's interface document. */
  public static double earthRateRadPerSecond(Constellation constellation) {
    return constellation == Constellation.BEIDOU ? 7.292115e-5 : 7.2921151467e-5;
  }

  /** The mean motion of an undisturbed orbit. */
  public static double meanMotionRadPerSecond(
      Constellation constellation, double sqrtSemiMajorAxis) {
    return Math.sqrt(gravity(constellation))
        / (sqrtSemiMajorAxis * sqrtSemiMajorAxis * sqrtSemiMajorAxis);
  }

  /** Seconds into the week of the constellation's own time scale, to which Ω0 refers. */
  public static double secondsOfOwnWeek(Constellation constellation, GpsTime time) {
    return (constellation == Constellation.BEIDOU ? time.plusSeconds(-BEIDOU_LAG_SECONDS) : time)
        .secondsOfWeek();
  }

  static Ecef position(KeplerEphemeris ephemeris, GpsTime time) {
    Constellation constellation = ephemeris.satellite().constellation();
    Elements elements = ephemeris.elements();
    Harmonics harmonics = ephemeris.harmonics();
    double ageSeconds = time.secondsSince(ephemeris.referenceTime());
    double e = elements.eccentricity();
    double anomalyRad = eccentricAnomalyRad(ephemeris, ageSeconds);
    double cosAnomaly = Math.cos(anomalyRad);
    double argumentRad =
        Math.atan2(Math.sqrt(1 - e * e) * Math.sin(anomalyRad), cosAnomaly - e)
            + elements.perigeeRad();
    double sin2 = Math.sin(2 * argumentRad);
    double cos2 = Math.cos(2 * argumentRad);
    argumentRad += harmonics.cusRad() * sin2 + harmonics.cucRad() * cos2;
    double radiusMeters =
        elements.sqrtSemiMajorAxis() * elements.sqrtSemiMajorAxis() * (1 - e * cosAnomaly)
            + harmonics.crsMeters() * sin2
            + harmonics.crcMeters() * cos2;
    double inclinationRad =
        elements.inclinationRad()
            + elements.inclinationRateRadPerSecond() * ageSeconds
            + harmonics.cisRad() * sin2
            + harmonics.cicRad() * cos2;

    double earthRate = earthRateRadPerSecond(constellation);
    double nodeRad =
        elements.ascendingNodeRad()
            + elements.ascendingNodeRateRadPerSecond() * ageSeconds
            - earthRate * secondsOfOwnWeek(constellation, ephemeris.referenceTime());
    double acrossMeters = radiusMeters * Math.sin(argumentRad);
    Ecef fromNode =
        new Ecef(
            radiusMeters * Math.cos(argumentRad),
            acrossMeters * Math.cos(inclinationRad),
            acrossMeters * Math.sin(inclinationRad));
    if (!isTilted(ephemeris)) {
      return Orbits.turnedEast(fromNode, nodeRad - earthRate * ageSeconds);
    }
    return Orbits.turnedEast(
        untilted(Orbits.turnedEast(fromNode, nodeRad)), -earthRate * ageSeconds);
  }

  /** With the relativistic term of IS-GPS-200 20.3.3.3.3.1. */
  static double clockOffsetSeconds(KeplerEphemeris ephemeris, GpsTime time) {
    Clock clock = ephemeris.clock();
    Elements elements = ephemeris.elements();
    double ageSeconds = time.secondsSince(clock.referenceTime());
    double anomalyRad =
        eccentricAnomalyRad(ephemeris, time.secondsSince(ephemeris.referenceTime()));
    double light = Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
    double relativitySeconds =
        -2
            * Math.sqrt(gravity(ephemeris.satellite().constellation()))
            / (light * light)
            * elements.eccentricity()
            * elements.sqrtSemiMajorAxis()
            * Math.sin(anomalyRad);
    return clock.biasSeconds()
        + (clock.drift() + clock.driftRatePerSecond() * ageSeconds) * ageSeconds
        + relativitySeconds;
  }

  /** Wide limits around every orbit in use, the two eccentric Galileo ones included. NaN fails. */
  static boolean isPlausible(KeplerEphemeris ephemeris) {
    Elements elements = ephemeris.elements();
    Harmonics harmonics = ephemeris.harmonics();
    Clock clock = ephemeris.clock();
    double anglesRad =
        Math.abs(elements.meanAnomalyRad())
            + Math.abs(elements.ascendingNodeRad())
            + Math.abs(elements.perigeeRad());
    double ratesRadPerSecond =
        Math.abs(elements.meanMotionCorrectionRadPerSecond())
            + Math.abs(elements.ascendingNodeRateRadPerSecond())
            + Math.abs(elements.inclinationRateRadPerSecond());
    double correctionsRad =
        Math.abs(harmonics.cucRad())
            + Math.abs(harmonics.cusRad())
            + Math.abs(harmonics.cicRad())
            + Math.abs(harmonics.cisRad());
    return elements.sqrtSemiMajorAxis() > 4900
        && elements.sqrtSemiMajorAxis() < 6700
        && elements.eccentricity() >= 0
        && elements.eccentricity() < 0.25
        && Math.abs(elements.inclinationRad()) < Math.toRadians(75)
        && anglesRad < 20
        && ratesRadPerSecond < 2e-7
        && correctionsRad < 1e-3
        && Math.abs(harmonics.crcMeters()) + Math.abs(harmonics.crsMeters()) < 10_000
        && Double.isFinite(clock.biasSeconds() + clock.drift() + clock.driftRatePerSecond());
  }

  /**
   * Whether this is a BeiDou geostationary orbit, which is given in the tilted frame. The elements
   * decide, because BeiDou reuses a retired satellite's number for one of another kind.
   */
  private static boolean isTilted(KeplerEphemeris ephemeris) {
    return ephemeris.satellite().constellation() == Constellation.BEIDOU
        && ephemeris.elements().sqrtSemiMajorAxis() > 6000
        && ephemeris.elements().inclinationRad() < Math.toRadians(25);
  }

  private static Ecef untilted(Ecef tilted) {
    double sine = Math.sin(GEOSTATIONARY_TILT_RAD);
    double cosine = Math.cos(GEOSTATIONARY_TILT_RAD);
    return new Ecef(
        tilted.xMeters(),
        tilted.yMeters() * cosine - tilted.zMeters() * sine,
        tilted.yMeters() * sine + tilted.zMeters() * cosine);
  }

  private static double eccentricAnomalyRad(KeplerEphemeris ephemeris, double ageSeconds) {
    Elements elements = ephemeris.elements();
    double motion =
        meanMotionRadPerSecond(ephemeris.satellite().constellation(), elements.sqrtSemiMajorAxis())
            + elements.meanMotionCorrectionRadPerSecond();
    double meanRad = elements.meanAnomalyRad() + motion * ageSeconds;
    double e = elements.eccentricity();
    double anomalyRad = meanRad;
    double stepRad = 1;
    // Newton's method: the error that is left is below the square of the last step.
    for (int pass = 0; pass < 10 && Math.abs(stepRad) > 1e-6; pass++) {
      stepRad = (anomalyRad - e * Math.sin(anomalyRad) - meanRad) / (1 - e * Math.cos(anomalyRad));
      anomalyRad -= stepRad;
    }
    return anomalyRad;
  }

  /** The Earth's gravitational constant in m³/s². */
  private static double gravity(Constellation constellation) {
    boolean wgs84 = constellation == Constellation.GPS || constellation == Constellation.QZSS;
    return wgs84 ? 3.986005e14 : 3.986004418e14;
  }
}
