package dev.sigmawatch.format.ubx;

import dev.sigmawatch.format.ubx.Broadcast.TimeScale;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.GlonassEphemeris.Rate;
import dev.sigmawatch.orbit.KeplerEphemeris;
import java.util.EnumMap;
import java.util.Map;

/** Converts between the terms of a broadcast and an ephemeris. */
final class OrbitTerms {
  private static final int SECONDS_PER_DAY = 86_400;

  /** GLONASS keeps Moscow time. */
  private static final int MOSCOW_AHEAD_OF_UTC_SECONDS = 10_800;

  private static final int GLONASS_FRAME_SECONDS = 30;
  private static final int FRAMES_PER_SUPERFRAME = 5;

  private final Map<Term, Double> terms;

  OrbitTerms(Map<Term, Double> terms) {
    this.terms = terms;
  }

  private double get(Term term) {
    return terms.getOrDefault(term, 0.0);
  }

  /** Whether the terms are of this satellite and of an orbit, not zeros or a test pattern. */
  boolean describe(Satellite satellite) {
    double radiusMeters =
        terms.containsKey(Term.SQRT_A)
            ? get(Term.SQRT_A) * get(Term.SQRT_A)
            : Math.hypot(get(Term.X), Math.hypot(get(Term.Y), get(Term.Z)));
    boolean anotherSatellite =
        terms.containsKey(Term.SATELLITE) && get(Term.SATELLITE) != satellite.number();
    return !anotherSatellite && radiusMeters > 20e6 && radiusMeters < 50e6;
  }

  /** When the set was sent: the last week up to {@code latestWeek} that has its week number. */
  GpsTime sendTime(TimeScale scale, double secondsOfWeek, int latestWeek) {
    int earliest = scale.firstWeek() + (int) get(Term.WEEK);
    int rollovers = Math.max(0, (latestWeek - earliest) / scale.weeks());
    return GpsTime.of(
        earliest + rollovers * scale.weeks(), secondsOfWeek + scale.secondsBehindGps());
  }

  KeplerEphemeris toKepler(Satellite satellite, GpsTime sent) {
    int behindSeconds = TimeScale.of(satellite.constellation()).secondsBehindGps();
    double tocSeconds = terms.getOrDefault(Term.TOC, get(Term.TOE));
    return new KeplerEphemeris(
        satellite,
        sent.nearestWithSecondsOfWeek(get(Term.TOE) + behindSeconds),
        (int) get(Term.ISSUE),
        (int) get(Term.HEALTH),
        new KeplerEphemeris.Elements(
            get(Term.SQRT_A),
            get(Term.ECCENTRICITY),
            get(Term.M0),
            get(Term.DELTA_N),
            get(Term.OMEGA0),
            get(Term.OMEGA_DOT),
            get(Term.I0),
            get(Term.IDOT),
            get(Term.PERIGEE)),
        new KeplerEphemeris.Harmonics(
            get(Term.CUC),
            get(Term.CUS),
            get(Term.CRC),
            get(Term.CRS),
            get(Term.CIC),
            get(Term.CIS)),
        new KeplerEphemeris.Clock(
            sent.nearestWithSecondsOfWeek(tocSeconds + behindSeconds),
            get(Term.AF0),
            get(Term.AF1),
            get(Term.AF2)));
  }

  /** The strings give a time of day only, so {@code near} must be right within half a day. */
  GlonassEphemeris toGlonass(Satellite satellite, int channel, GpsTime near, int leapSeconds) {
    double aheadSeconds =
        Math.IEEEremainder(get(Term.TB) - moscowSecondsOfDay(near, leapSeconds), SECONDS_PER_DAY);
    return new GlonassEphemeris(
        satellite,
        GpsTime.of(near.week(), Math.rint(near.secondsOfWeek() + aheadSeconds)),
        channel,
        (int) get(Term.HEALTH),
        new Ecef(get(Term.X), get(Term.Y), get(Term.Z)),
        new Rate(get(Term.X_VELOCITY), get(Term.Y_VELOCITY), get(Term.Z_VELOCITY)),
        new Rate(get(Term.X_ACCELERATION), get(Term.Y_ACCELERATION), get(Term.Z_ACCELERATION)),
        -get(Term.TAU),
        get(Term.GAMMA));
  }

  private static double moscowSecondsOfDay(GpsTime time, int leapSeconds) {
    return time.plusSeconds(MOSCOW_AHEAD_OF_UTC_SECONDS - leapSeconds).secondsOfWeek()
        % SECONDS_PER_DAY;
  }

  /** The terms to broadcast in the given week of the system's own count. */
  static Map<Term, Double> of(KeplerEphemeris orbit, int week) {
    int behindSeconds = TimeScale.of(orbit.satellite().constellation()).secondsBehindGps();
    Map<Term, Double> terms = new EnumMap<>(Term.class);
    terms.put(Term.SATELLITE, (double) orbit.satellite().number());
    terms.put(Term.WEEK, (double) week);
    terms.put(Term.ISSUE, (double) orbit.issue());
    terms.put(Term.HEALTH, (double) orbit.health());
    terms.put(Term.TOE, orbit.referenceTime().plusSeconds(-behindSeconds).secondsOfWeek());
    KeplerEphemeris.Clock clock = orbit.clock();
    terms.put(Term.TOC, clock.referenceTime().plusSeconds(-behindSeconds).secondsOfWeek());
    terms.put(Term.AF0, clock.biasSeconds());
    terms.put(Term.AF1, clock.drift());
    terms.put(Term.AF2, clock.driftRatePerSecond());
    KeplerEphemeris.Elements elements = orbit.elements();
    terms.put(Term.SQRT_A, elements.sqrtSemiMajorAxis());
    terms.put(Term.ECCENTRICITY, elements.eccentricity());
    terms.put(Term.M0, elements.meanAnomalyRad());
    terms.put(Term.DELTA_N, elements.meanMotionCorrectionRadPerSecond());
    terms.put(Term.OMEGA0, elements.ascendingNodeRad());
    terms.put(Term.OMEGA_DOT, elements.ascendingNodeRateRadPerSecond());
    terms.put(Term.I0, elements.inclinationRad());
    terms.put(Term.IDOT, elements.inclinationRateRadPerSecond());
    terms.put(Term.PERIGEE, elements.perigeeRad());
    KeplerEphemeris.Harmonics harmonics = orbit.harmonics();
    terms.put(Term.CUC, harmonics.cucRad());
    terms.put(Term.CUS, harmonics.cusRad());
    terms.put(Term.CRC, harmonics.crcMeters());
    terms.put(Term.CRS, harmonics.crsMeters());
    terms.put(Term.CIC, harmonics.cicRad());
    terms.put(Term.CIS, harmonics.cisRad());
    return terms;
  }

  /** The terms to broadcast in the frame that is on the air at {@code now}. */
  static Map<Term, Double> of(GlonassEphemeris orbit, GpsTime now, int leapSeconds) {
    int frame = (int) moscowSecondsOfDay(now, leapSeconds) / GLONASS_FRAME_SECONDS;
    int superframe = frame / FRAMES_PER_SUPERFRAME;
    int hour = frame * GLONASS_FRAME_SECONDS / 3600;
    Map<Term, Double> terms = new EnumMap<>(Term.class);
    terms.put(Term.SATELLITE, (double) orbit.satellite().number());
    terms.put(Term.HEALTH, orbit.health() == 0 ? 0.0 : 1.0);
    terms.put(Term.SUPERFRAME, superframe + 1.0);
    terms.put(Term.FRAME_HOUR, (double) hour);
    terms.put(Term.FRAME_SECONDS, frame * GLONASS_FRAME_SECONDS - hour * 3600.0);
    terms.put(Term.TB, moscowSecondsOfDay(orbit.referenceTime(), leapSeconds));
    terms.put(Term.TAU, -orbit.clockBiasSeconds());
    terms.put(Term.GAMMA, orbit.clockDrift());
    terms.put(Term.X, orbit.position().xMeters());
    terms.put(Term.Y, orbit.position().yMeters());
    terms.put(Term.Z, orbit.position().zMeters());
    terms.put(Term.X_VELOCITY, orbit.velocity().x());
    terms.put(Term.Y_VELOCITY, orbit.velocity().y());
    terms.put(Term.Z_VELOCITY, orbit.velocity().z());
    terms.put(Term.X_ACCELERATION, orbit.acceleration().x());
    terms.put(Term.Y_ACCELERATION, orbit.acceleration().y());
    terms.put(Term.Z_ACCELERATION, orbit.acceleration().z());
    return terms;
  }
}
