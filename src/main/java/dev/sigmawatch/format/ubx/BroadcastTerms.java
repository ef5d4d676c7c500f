package dev.sigmawatch.format.ubx;

import dev.sigmawatch.format.DeclaredAccuracy;
import dev.sigmawatch.format.KeplerTerms;
import dev.sigmawatch.format.OrbitTerm;
import dev.sigmawatch.format.ubx.Broadcast.TimeScale;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.GlonassEphemeris.Rate;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import java.util.EnumMap;
import java.util.Map;

/** Converts between the terms of a broadcast and an ephemeris. */
final class BroadcastTerms {
  private static final int SECONDS_PER_DAY = 86_400;

  /** GLONASS keeps Moscow time. */
  private static final int MOSCOW_AHEAD_OF_UTC_SECONDS = 10_800;

  private static final int GLONASS_FRAME_SECONDS = 30;
  private static final int FRAMES_PER_SUPERFRAME = 5;

  private final Map<OrbitTerm, Double> terms;

  BroadcastTerms(Map<OrbitTerm, Double> terms) {
    this.terms = terms;
  }

  private double get(OrbitTerm term) {
    return terms.getOrDefault(term, 0.0);
  }

  /** Whether the terms are of this satellite and of an orbit, not zeros or a test pattern. */
  boolean isOrbitOf(Satellite satellite) {
    double radiusMeters =
        terms.containsKey(OrbitTerm.SQRT_A)
            ? get(OrbitTerm.SQRT_A) * get(OrbitTerm.SQRT_A)
            : Math.hypot(get(OrbitTerm.X), Math.hypot(get(OrbitTerm.Y), get(OrbitTerm.Z)));
    boolean anotherSatellite =
        terms.containsKey(OrbitTerm.SATELLITE) && get(OrbitTerm.SATELLITE) != satellite.number();
    return !anotherSatellite && radiusMeters > 20e6 && radiusMeters < 50e6;
  }

  /** When the set was sent: the last week up to {@code latestWeek} that has its week number. */
  GpsTime sendTime(TimeScale scale, double secondsOfWeek, int latestWeek) {
    int earliest = scale.firstWeek() + (int) get(OrbitTerm.WEEK);
    int rollovers = Math.max(0, (latestWeek - earliest) / scale.weeks());
    return GpsTime.of(
        earliest + rollovers * scale.weeks(), secondsOfWeek + scale.secondsBehindGps());
  }

  KeplerEphemeris toKepler(Satellite satellite, GpsTime sent, SignalStatus.MessageKind message) {
    int behindSeconds = TimeScale.of(satellite.constellation()).secondsBehindGps();
    double tocSeconds = terms.getOrDefault(OrbitTerm.TOC, get(OrbitTerm.TOE));
    return new KeplerTerms(terms)
        .toEphemeris(
            satellite,
            sent.nearestWithSecondsOfWeek(get(OrbitTerm.TOE) + behindSeconds),
            sent.nearestWithSecondsOfWeek(tocSeconds + behindSeconds),
            message);
  }

  /** The strings give a time of day only, so {@code near} must be right within half a day. */
  GlonassEphemeris toGlonass(Satellite satellite, int channel, GpsTime near, int leapSeconds) {
    double aheadSeconds =
        Math.IEEEremainder(
            get(OrbitTerm.TB) - moscowSecondsOfDay(near, leapSeconds), SECONDS_PER_DAY);
    boolean inaccurate =
        DeclaredAccuracy.isPoorIndex(satellite.constellation(), get(OrbitTerm.ACCURACY));
    return new GlonassEphemeris(
        satellite,
        GpsTime.of(near.week(), Math.rint(near.secondsOfWeek() + aheadSeconds)),
        channel,
        (int) get(OrbitTerm.HEALTH) | (inaccurate ? 1 : 0),
        new Ecef(get(OrbitTerm.X), get(OrbitTerm.Y), get(OrbitTerm.Z)),
        new Rate(get(OrbitTerm.X_VELOCITY), get(OrbitTerm.Y_VELOCITY), get(OrbitTerm.Z_VELOCITY)),
        new Rate(
            get(OrbitTerm.X_ACCELERATION),
            get(OrbitTerm.Y_ACCELERATION),
            get(OrbitTerm.Z_ACCELERATION)),
        -get(OrbitTerm.TAU),
        get(OrbitTerm.GAMMA));
  }

  private static double moscowSecondsOfDay(GpsTime time, int leapSeconds) {
    return time.plusSeconds(MOSCOW_AHEAD_OF_UTC_SECONDS - leapSeconds).secondsOfWeek()
        % SECONDS_PER_DAY;
  }

  /** The terms to broadcast in the frame that is on the air at {@code now}. */
  static Map<OrbitTerm, Double> of(GlonassEphemeris orbit, GpsTime now, int leapSeconds) {
    int frame = (int) moscowSecondsOfDay(now, leapSeconds) / GLONASS_FRAME_SECONDS;
    int superframe = frame / FRAMES_PER_SUPERFRAME;
    int hour = frame * GLONASS_FRAME_SECONDS / 3600;
    Map<OrbitTerm, Double> terms = new EnumMap<>(OrbitTerm.class);
    terms.put(OrbitTerm.SATELLITE, (double) orbit.satellite().number());
    terms.put(OrbitTerm.HEALTH, orbit.health() == 0 ? 0.0 : 1.0);
    terms.put(OrbitTerm.SUPERFRAME, superframe + 1.0);
    terms.put(OrbitTerm.FRAME_HOUR, (double) hour);
    terms.put(OrbitTerm.FRAME_SECONDS, frame * GLONASS_FRAME_SECONDS - hour * 3600.0);
    terms.put(OrbitTerm.TB, moscowSecondsOfDay(orbit.referenceTime(), leapSeconds));
    terms.put(OrbitTerm.TAU, -orbit.clockBiasSeconds());
    terms.put(OrbitTerm.GAMMA, orbit.clockDrift());
    terms.put(OrbitTerm.X, orbit.position().xMeters());
    terms.put(OrbitTerm.Y, orbit.position().yMeters());
    terms.put(OrbitTerm.Z, orbit.position().zMeters());
    terms.put(OrbitTerm.X_VELOCITY, orbit.velocity().x());
    terms.put(OrbitTerm.Y_VELOCITY, orbit.velocity().y());
    terms.put(OrbitTerm.Z_VELOCITY, orbit.velocity().z());
    terms.put(OrbitTerm.X_ACCELERATION, orbit.acceleration().x());
    terms.put(OrbitTerm.Y_ACCELERATION, orbit.acceleration().y());
    terms.put(OrbitTerm.Z_ACCELERATION, orbit.acceleration().z());
    return terms;
  }
}
