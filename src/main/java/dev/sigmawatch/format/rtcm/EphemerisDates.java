package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.SignalStatus.MessageKind;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Completes the dates of ephemerides, and holds those that need the stream's date until it is
 * known: GLONASS orbits, and orbits near a week boundary.
 */
final class EphemerisDates {
  /** Ten-bit weeks repeat after this many. */
  private static final int ERA_WEEKS = 1024;

  /** The 1024-week era from April 2019 to November 2038. */
  private static final int CURRENT_ERA = 2;

  /**
   * How far a live stream may be ahead of {@link DecoderOptions#now}: the decoder runs long after
   * that time was read, and a host without a battery clock starts in the past.
   */
  private static final int LIVE_SLACK_WEEKS = 52;

  /**
   * Within this time of a week boundary, a message may give the week of toe or the week of
   * transmission.
   */
  private static final int WEEK_BOUNDARY_SECONDS = 6 * 3600;

  /** After this many held messages a stream is taken to have no observations to date them by. */
  private static final int MOST_HELD_MESSAGES = 48;

  private final DecoderOptions options;
  private final StreamDate date;
  private final GlonassClock glonass;
  private final Consumer<Ephemeris> listener;

  /**
   * By satellite and kind: I/NAV and F/NAV carry different health, so neither replaces the other.
   */
  private final Map<Map.Entry<Satellite, MessageKind>, Ephemeris> held = new LinkedHashMap<>();

  private int heldMessages;

  /**
   * Each satellite's last reference time. A stream without observations has no other source of
   * time.
   */
  private final Map<Satellite, GpsTime> delivered = new HashMap<>();

  private @Nullable GpsTime lastFullWeekToe;

  EphemerisDates(
      DecoderOptions options, StreamDate date, GlonassClock glonass, Consumer<Ephemeris> listener) {
    this.options = options;
    this.date = date;
    this.glonass = glonass;
    this.listener = listener;
  }

  /** Takes what {@link KeplerMessage#read} gave. */
  void add(KeplerEphemeris read) {
    Constellation constellation = read.satellite().constellation();
    KeplerEphemeris orbit = read;
    if (constellation == Constellation.GPS || constellation == Constellation.QZSS) {
      int week = read.referenceTime().week();
      orbit = shifted(read, fullWeek(week) - week);
    } else {
      lastFullWeekToe = read.referenceTime();
    }
    date.vote(orbit.satellite(), orbit.referenceTime());
    if (isNearWeekBoundary(orbit) || date.isSettled()) {
      hold(orbit);
    } else {
      deliver(orbit);
      release();
    }
  }

  /** Takes what {@link GlonassMessage#read} gave. */
  void add(GlonassEphemeris read) {
    hold(read);
  }

  private void hold(Ephemeris orbit) {
    MessageKind message =
        orbit instanceof KeplerEphemeris kepler ? kepler.signals().message() : MessageKind.MAIN;
    held.put(Map.entry(orbit.satellite(), message), orbit);
    heldMessages++;
    release();
    if (heldMessages >= MOST_HELD_MESSAGES && !date.hasStarted()) {
      releaseOnBestGuess();
    }
  }

  /** Delivers what is held, if the date is known. */
  void release() {
    if (!held.isEmpty()) {
      GpsTime now = now();
      if (now != null) {
        release(now);
      }
    }
  }

  /**
   * Delivers the held orbits of a stream that has no observations yet, dated by {@link
   * StreamDate#outsideTime}.
   */
  void releaseOnBestGuess() {
    if (!date.hasStarted()) {
      release(date.outsideTime());
    }
  }

  private void release(@Nullable GpsTime now) {
    for (Ephemeris orbit : held.values()) {
      if (orbit instanceof KeplerEphemeris kepler) {
        deliver(now == null ? kepler : shifted(kepler, weeksOff(kepler, now)));
      } else if (now != null && orbit instanceof GlonassEphemeris state) {
        deliver(GlonassMessage.dated(state, now, glonass.leapSeconds(now)));
      }
    }
    held.clear();
    heldMessages = 0;
  }

  private void deliver(Ephemeris orbit) {
    date.freezeHint();
    delivered.put(orbit.satellite(), orbit.referenceTime());
    listener.accept(orbit);
  }

  /**
   * The stream's time. Without observations it is that of the second newest orbit, so that one
   * wrong date has no effect.
   */
  private @Nullable GpsTime now() {
    if (date.hasStarted()) {
      return date.isSettled() ? date.time() : null;
    }
    GpsTime newest = null;
    GpsTime second = null;
    for (GpsTime time : delivered.values()) {
      if (newest == null || time.compareTo(newest) > 0) {
        second = newest;
        newest = time;
      } else if (second == null || time.compareTo(second) > 0) {
        second = time;
      }
    }
    return second;
  }

  /**
   * The weeks to add to toe when a message gives the week of transmission but toe lies in the next
   * or previous week.
   */
  private int weeksOff(KeplerEphemeris orbit, GpsTime now) {
    GpsTime toe = orbit.referenceTime();
    double aheadSeconds = toe.secondsSince(now);
    if (toe.secondsOfWeek() < WEEK_BOUNDARY_SECONDS
        && Math.abs(aheadSeconds + GpsTime.SECONDS_PER_WEEK) < WEEK_BOUNDARY_SECONDS) {
      return 1;
    }
    boolean ofLastWeek = toe.week() == now.week() && aheadSeconds > GpsTime.SECONDS_PER_WEEK / 2.0;
    return ofLastWeek ? -1 : 0;
  }

  private static boolean isNearWeekBoundary(KeplerEphemeris orbit) {
    double seconds = orbit.referenceTime().secondsOfWeek();
    return seconds < WEEK_BOUNDARY_SECONDS
        || seconds > GpsTime.SECONDS_PER_WEEK - WEEK_BOUNDARY_SECONDS;
  }

  /**
   * Resolves a 10-bit week: into the era of the date option, the stream or other orbits, or else
   * into the latest era that is not in the future.
   */
  private int fullWeek(int week) {
    GpsTime given = date.given();
    if (given != null) {
      return nearestEra(week, given.week());
    }
    GpsTime ahead = lastFullWeekToe;
    @Nullable GpsTime[] evidence = {
      ahead != null && ahead.compareTo(options.now()) > 0 ? ahead : null, now(), date.hint()
    };
    for (GpsTime time : evidence) {
      if (time != null
          && Math.abs(nearestEra(week, time.week()) - time.week()) <= LIVE_SLACK_WEEKS) {
        return nearestEra(week, time.week());
      }
    }
    int latest = options.now().week() + (options.live() ? LIVE_SLACK_WEEKS : 1);
    int resolved = latest - Math.floorMod(latest - week, ERA_WEEKS);
    // A host clock that could resolve a week to before October 1989 is taken as not set.
    boolean clockSet = GpsTime.of(latest - ERA_WEEKS, 0).isDated();
    return clockSet ? resolved : week + CURRENT_ERA * ERA_WEEKS;
  }

  private static int nearestEra(int week, int nearWeek) {
    return nearWeek + TimeTags.wrap((long) week - nearWeek, ERA_WEEKS);
  }

  private static KeplerEphemeris shifted(KeplerEphemeris orbit, int weeks) {
    long nanos = weeks * GpsTime.NANOS_PER_WEEK;
    KeplerEphemeris.Clock clock = orbit.clock();
    return new KeplerEphemeris(
        orbit.satellite(),
        new GpsTime(orbit.referenceTime().nanos() + nanos),
        orbit.issue(),
        orbit.health(),
        orbit.elements(),
        orbit.harmonics(),
        new KeplerEphemeris.Clock(
            new GpsTime(clock.referenceTime().nanos() + nanos),
            clock.biasSeconds(),
            clock.drift(),
            clock.driftRatePerSecond()),
        orbit.signals());
  }
}
