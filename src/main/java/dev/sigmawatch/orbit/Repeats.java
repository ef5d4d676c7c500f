package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Ecef;
import java.util.Arrays;

/**
 * Tells a message that only repeats an orbit. A record's own {@code equals} would too, but the JVM
 * takes longer to build those than a day's replay spends on its orbits.
 */
final class Repeats {
  private Repeats() {}

  /** Of two broadcast orbits of one satellite and kind of message. */
  static boolean isSame(Ephemeris one, Ephemeris other) {
    return one.referenceTime().equals(other.referenceTime())
        && one.health() == other.health()
        && Arrays.equals(terms(one), terms(other));
  }

  private static double[] terms(Ephemeris orbit) {
    return orbit instanceof KeplerEphemeris kepler
        ? keplerTerms(kepler)
        : glonassTerms((GlonassEphemeris) orbit);
  }

  private static double[] keplerTerms(KeplerEphemeris orbit) {
    KeplerEphemeris.Elements elements = orbit.elements();
    KeplerEphemeris.Harmonics harmonics = orbit.harmonics();
    KeplerEphemeris.Clock clock = orbit.clock();
    return new double[] {
      orbit.issue(),
      elements.sqrtSemiMajorAxis(),
      elements.eccentricity(),
      elements.meanAnomalyRad(),
      elements.meanMotionCorrectionRadPerSecond(),
      elements.ascendingNodeRad(),
      elements.ascendingNodeRateRadPerSecond(),
      elements.inclinationRad(),
      elements.inclinationRateRadPerSecond(),
      elements.perigeeRad(),
      harmonics.cucRad(),
      harmonics.cusRad(),
      harmonics.crcMeters(),
      harmonics.crsMeters(),
      harmonics.cicRad(),
      harmonics.cisRad(),
      clock.referenceTime().secondsSince(orbit.referenceTime()),
      clock.biasSeconds(),
      clock.drift(),
      clock.driftRatePerSecond(),
      orbit.signals().flags(),
      orbit.signals().firstDelaySeconds(),
      orbit.signals().secondDelaySeconds()
    };
  }

  private static double[] glonassTerms(GlonassEphemeris orbit) {
    Ecef position = orbit.position();
    return new double[] {
      orbit.channel(),
      position.xMeters(),
      position.yMeters(),
      position.zMeters(),
      orbit.velocity().x(),
      orbit.velocity().y(),
      orbit.velocity().z(),
      orbit.acceleration().x(),
      orbit.acceleration().y(),
      orbit.acceleration().z(),
      orbit.clockBiasSeconds(),
      orbit.clockDrift()
    };
  }
}
