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
 * known: GLONASS orbits, and orbits at the turn of a week.
 */
final class EphemerisDates {
  /** Ten-bit weeks repeat after this many. */
  private static final int ERA_WEEKS = 1024;

  /** From April 2019 to November 2038. */
  private static final int CURRENT_ERA = 2;

  /** A live decoder outlasts its "now", and a host without a battery clock starts in the past. */
  private static final int LIVE_SLACK_WEEKS = 52;

  /** This close to the turn of a week, the week named may be that of toe or that of sending. */
  private static final int TURN_SECONDS = 6 * 3600;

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

  /** Each satellite's last reference time, which is the only clock of a stream of orbits alone. */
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
    if (isAtTurn(orbit) || date.isSettled()) {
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

  /** For a stream that has given no observation and may never give one. */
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

  /** Mends the week of a message that names the week of sending while its toe lies in another. */
  private int weeksOff(KeplerEphemeris orbit, GpsTime now) {
    GpsTime toe = orbit.referenceTime();
    double aheadSeconds = toe.secondsSince(now);
    if (toe.secondsOfWeek() < TURN_SECONDS
        && Math.abs(aheadSeconds + GpsTime.SECONDS_PER_WEEK) < TURN_SECONDS) {
      return 1;
    }
    boolean ofLastWeek = toe.week() == now.week() && aheadSeconds > GpsTime.SECONDS_PER_WEEK / 2.0;
    return ofLastWeek ? -1 : 0;
  }

  private static boolean isAtTurn(KeplerEphemeris orbit) {
    double seconds = orbit.referenceTime().secondsOfWeek();
    return seconds < TURN_SECONDS || seconds > GpsTime.SECONDS_PER_WEEK - TURN_SECONDS;
  }

  /** The era that other evidence points to, or else the latest that is not in the future. */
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
    // A clock so early that it would leave some weeks undated has not been set.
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
