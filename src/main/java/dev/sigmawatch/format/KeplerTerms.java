package dev.sigmawatch.format;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.KeplerOrbit;
import dev.sigmawatch.orbit.SignalStatus;
import java.util.EnumMap;
import java.util.Map;

/** Converts between a Keplerian ephemeris and its terms, for the field tables of every format. */
public final class KeplerTerms {

  /** The bits of the Galileo health word that only F/NAV carries. */
  private static final int E5A_HEALTH = 0b111_000;

  private final Map<OrbitTerm, Double> terms;

  public KeplerTerms(Map<OrbitTerm, Double> terms) {
    this.terms = terms;
  }

  /** Whether the ephemeris must be encoded as Galileo F/NAV. */
  public static boolean needsFnav(KeplerEphemeris orbit) {
    return orbit.signals().message() == SignalStatus.MessageKind.FNAV
        || (orbit.health() & E5A_HEALTH) != 0;
  }

  /** 0 for a term that the message lacks. */
  public double get(OrbitTerm term) {
    return terms.getOrDefault(term, 0.0);
  }

  /** Builds the ephemeris. The caller supplies toe and toc with their full week. */
  public KeplerEphemeris toEphemeris(
      Satellite satellite, GpsTime toe, GpsTime toc, SignalStatus.MessageKind message) {
    boolean noAccuracy =
        DeclaredAccuracy.isPoorIndex(satellite.constellation(), get(OrbitTerm.ACCURACY));
    return new KeplerEphemeris(
        satellite,
        toe,
        (int) get(OrbitTerm.ISSUE),
        (int) get(OrbitTerm.HEALTH),
        new KeplerEphemeris.Elements(
            get(OrbitTerm.SQRT_A),
            get(OrbitTerm.ECCENTRICITY),
            get(OrbitTerm.M0),
            get(OrbitTerm.DELTA_N),
            get(OrbitTerm.OMEGA0),
            get(OrbitTerm.OMEGA_DOT),
            get(OrbitTerm.I0),
            get(OrbitTerm.IDOT),
            get(OrbitTerm.PERIGEE)),
        new KeplerEphemeris.Harmonics(
            get(OrbitTerm.CUC),
            get(OrbitTerm.CUS),
            get(OrbitTerm.CRC),
            get(OrbitTerm.CRS),
            get(OrbitTerm.CIC),
            get(OrbitTerm.CIS)),
        new KeplerEphemeris.Clock(toc, get(OrbitTerm.AF0), get(OrbitTerm.AF1), get(OrbitTerm.AF2)),
        new SignalStatus(
            message,
            noAccuracy ? SignalStatus.NO_ACCURACY : 0,
            terms.getOrDefault(OrbitTerm.FIRST_DELAY, Double.NaN),
            terms.getOrDefault(OrbitTerm.SECOND_DELAY, Double.NaN)));
  }

  /** The terms to send in the given week of the system's own count. An unknown delay becomes 0. */
  public static Map<OrbitTerm, Double> of(KeplerEphemeris orbit, int week) {
    Constellation constellation = orbit.satellite().constellation();
    Map<OrbitTerm, Double> terms = new EnumMap<>(OrbitTerm.class);
    terms.put(OrbitTerm.SATELLITE, (double) orbit.satellite().number());
    terms.put(OrbitTerm.WEEK, (double) week);
    terms.put(OrbitTerm.ISSUE, (double) orbit.issue());
    terms.put(OrbitTerm.HEALTH, (double) orbit.health());
    terms.put(OrbitTerm.TOE, KeplerOrbit.secondsOfOwnWeek(constellation, orbit.referenceTime()));
    SignalStatus signals = orbit.signals();
    terms.put(
        OrbitTerm.ACCURACY,
        signals.lacksAccuracy() ? DeclaredAccuracy.noPredictionIndex(constellation) : 0.0);
    terms.put(OrbitTerm.FIRST_DELAY, signals.firstDelaySeconds());
    terms.put(OrbitTerm.SECOND_DELAY, signals.secondDelaySeconds());
    terms.values().removeIf(value -> value.isNaN());
    KeplerEphemeris.Clock clock = orbit.clock();
    terms.put(OrbitTerm.TOC, KeplerOrbit.secondsOfOwnWeek(constellation, clock.referenceTime()));
    terms.put(OrbitTerm.AF0, clock.biasSeconds());
    terms.put(OrbitTerm.AF1, clock.drift());
    terms.put(OrbitTerm.AF2, clock.driftRatePerSecond());
    KeplerEphemeris.Elements elements = orbit.elements();
    terms.put(OrbitTerm.SQRT_A, elements.sqrtSemiMajorAxis());
    terms.put(OrbitTerm.ECCENTRICITY, elements.eccentricity());
    terms.put(OrbitTerm.M0, elements.meanAnomalyRad());
    terms.put(OrbitTerm.DELTA_N, elements.meanMotionCorrectionRadPerSecond());
    terms.put(OrbitTerm.OMEGA0, elements.ascendingNodeRad());
    terms.put(OrbitTerm.OMEGA_DOT, elements.ascendingNodeRateRadPerSecond());
    terms.put(OrbitTerm.I0, elements.inclinationRad());
    terms.put(OrbitTerm.IDOT, elements.inclinationRateRadPerSecond());
    terms.put(OrbitTerm.PERIGEE, elements.perigeeRad());
    KeplerEphemeris.Harmonics harmonics = orbit.harmonics();
    terms.put(OrbitTerm.CUC, harmonics.cucRad());
    terms.put(OrbitTerm.CUS, harmonics.cusRad());
    terms.put(OrbitTerm.CRC, harmonics.crcMeters());
    terms.put(OrbitTerm.CRS, harmonics.crsMeters());
    terms.put(OrbitTerm.CIC, harmonics.cicRad());
    terms.put(OrbitTerm.CIS, harmonics.cisRad());
    return terms;
  }
}
