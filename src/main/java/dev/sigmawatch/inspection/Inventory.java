package dev.sigmawatch.inspection;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.EquipmentMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.format.ReceiverMessage.VirtualStationMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.monitor.track.StationPosition;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.PairPreference;
import dev.sigmawatch.noise.SystemCadences;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.PreciseEphemeris;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts what a stream holds, for {@code inspect}. {@link InventoryReport} reads its fields. */
final class Inventory implements ReceiverListener {
  private static final int MAX_NOTICE_KINDS = 50;

  /** What was seen of one constellation. */
  static final class Seen {
    final Set<Satellite> satellites = new TreeSet<>();
    final Set<Signal> signals = new TreeSet<>();
    boolean anyGlonassChannel;

    /** At how many of its epochs its own interval had each value. */
    final Map<Double, Integer> intervals = new TreeMap<>();

    private @Nullable GpsTime last;

    /** NaN before its second epoch. */
    double intervalSeconds() {
      return intervals.isEmpty() ? Double.NaN : commonest(intervals);
    }

    /** For each satellite, at how many epochs each pair was its best. */
    final Map<Satellite, Map<SignalPair, Integer>> pairs = new TreeMap<>();

    /** Those that had an orbit, or the receiver's look angles, while they were observed. */
    final Set<Satellite> located = new TreeSet<>();

    /** How many satellites had each pair as their best for most of the time. */
    Map<SignalPair, Integer> usualPairs() {
      Map<SignalPair, Integer> usual = new LinkedHashMap<>();
      pairs.values().forEach(counts -> usual.merge(commonest(counts), 1, Integer::sum));
      return usual;
    }
  }

  final Map<Constellation, Seen> constellations = new EnumMap<>(Constellation.class);
  final Map<String, Notice> notices = new LinkedHashMap<>();
  final Map<String, Integer> noticeCounts = new HashMap<>();
  final Set<Satellite> withEphemeris = new TreeSet<>();
  final Set<Satellite> withLookAngles = new TreeSet<>();

  /** How many steps from one epoch to the next came while the interval had each value. */
  private final Map<Double, Integer> intervals = new TreeMap<>();

  private final EpochCadence cadence = new EpochCadence();
  private final SystemCadences systemCadences = new SystemCadences(cadence);
  private final PairPreference preference;
  private final OrbitStore orbits;
  private final Consumer<Epoch> sink;

  @Nullable GpsTime first;
  @Nullable GpsTime last;
  @Nullable GpsTime firstOrbit;
  @Nullable GpsTime lastOrbit;
  final StationPosition position = new StationPosition();
  Equipment equipment = Equipment.UNKNOWN;
  Smoothing smoothing = Smoothing.NONE;
  long epochs;
  long missingEpochs;
  long jumps;
  long restarts;
  long slips;

  /** The longest time without an outage or a jump. */
  double longestRunSeconds;

  private double runSeconds;

  /** The most satellites that one epoch had with a pair, and with an orbit as well. */
  int mostPaired;

  int mostUsable;

  /** Every epoch also goes to the sink. */
  Inventory(PairPreference preference, OrbitStore orbits, Consumer<Epoch> sink) {
    this.preference = preference;
    this.orbits = orbits;
    this.sink = sink;
  }

  /** The interval that held longest. NaN before two epochs. */
  double intervalSeconds() {
    return intervals.isEmpty() ? Double.NaN : commonest(intervals);
  }

  private static <T> T commonest(Map<T, Integer> counts) {
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  @Override
  public void accept(ReceiverMessage message) {
    if (message instanceof EpochMessage found) {
      onEpoch(found.epoch());
    } else if (message instanceof EphemerisMessage found) {
      onEphemeris(found.ephemeris());
    } else if (message instanceof PositionMessage found) {
      if (found.stated()) {
        position.onStreamed(found.position());
      } else {
        position.onApproximate(found.position());
      }
    } else if (message instanceof EquipmentMessage found) {
      equipment = found.equipment();
    } else if (message instanceof LookAnglesMessage found) {
      withLookAngles.add(found.satellite());
    } else if (message instanceof VirtualStationMessage found) {
      onNotice(found.notice());
    } else if (message instanceof NoticeMessage found) {
      onNotice(found.notice());
    }
  }

  private void onEpoch(Epoch epoch) {
    sink.accept(epoch);
    long missed = countTime(epoch.time());
    systemCadences.advance(epoch);
    long missedByASystem = 0;
    restarts += epoch.restart() && epochs > 0 ? 1 : 0;
    smoothing = smoothing.with(epoch.smoothing());
    int paired = 0;
    int usable = 0;
    for (SatelliteObservations observed : epoch.satellites()) {
      Satellite satellite = observed.satellite();
      Seen seen = constellations.computeIfAbsent(satellite.constellation(), unused -> new Seen());
      seen.satellites.add(satellite);
      double ownSeconds = systemCadences.of(satellite.constellation()).intervalSeconds();
      if (seen.last != null && !epoch.time().equals(seen.last) && !Double.isNaN(ownSeconds)) {
        seen.intervals.merge(ownSeconds, 1, Integer::sum);
        missedByASystem =
            Math.max(
                missedByASystem, Math.round(epoch.time().secondsSince(seen.last) / ownSeconds) - 1);
      }
      seen.last = epoch.time();
      seen.anyGlonassChannel |= observed.glonassChannel() != SatelliteObservations.NO_CHANNEL;
      for (Observation observation : observed.observations()) {
        seen.signals.add(observation.signal());
        slips += observation.slip() ? 1 : 0;
      }
      boolean located =
          orbits.find(satellite, epoch.time()) != null || withLookAngles.contains(satellite);
      if (located) {
        seen.located.add(satellite);
      }
      SignalPair pair = preference.best(observed);
      if (pair != null) {
        seen.pairs
            .computeIfAbsent(satellite, unused -> new LinkedHashMap<>())
            .merge(pair, 1, Integer::sum);
        paired++;
        usable += located ? 1 : 0;
      }
    }
    // Systems at different rates leave uneven steps, in which nothing was due.
    missingEpochs += Math.min(missed, missedByASystem);
    mostPaired = Math.max(mostPaired, paired);
    mostUsable = Math.max(mostUsable, usable);
    position.solveIfNeeded(epoch, orbits);
    epochs++;
  }

  /** Returns how many epochs would have fitted between the last and this one. */
  private long countTime(GpsTime time) {
    long missed = 0;
    if (first != null && last != null && !last.isDated() && time.isDated()) {
      // The stream has just learnt its week, which holds for what came before as well.
      double spanSeconds = last.secondsSince(first);
      last = time.nearestWithSecondsOfWeek(last.secondsOfWeek());
      first = last.plusSeconds(-spanSeconds);
      cadence.advance(last);
    }
    EpochCadence.Step step = cadence.advance(time);
    double intervalSeconds = cadence.intervalSeconds();
    if (last != null && !Double.isNaN(intervalSeconds)) {
      intervals.merge(intervalSeconds, 1, Integer::sum);
      runSeconds = step == EpochCadence.Step.JUMP ? 0 : runSeconds + time.secondsSince(last);
      longestRunSeconds = Math.max(longestRunSeconds, runSeconds);
      if (step == EpochCadence.Step.JUMP && cadence.isSettled()) {
        jumps++;
      } else if (cadence.isSettled()) {
        missed = Math.max(0, Math.round(time.secondsSince(last) / intervalSeconds) - 1);
      }
    }
    first = first == null ? time : first;
    last = time;
    return missed;
  }

  void onEphemeris(Ephemeris ephemeris) {
    orbits.add(ephemeris);
    withEphemeris.add(ephemeris.satellite());
    GpsTime time = ephemeris.referenceTime();
    firstOrbit = firstOrbit == null || time.compareTo(firstOrbit) < 0 ? time : firstOrbit;
    GpsTime end = ephemeris instanceof PreciseEphemeris table ? table.endTime() : time;
    lastOrbit = lastOrbit == null || end.compareTo(lastOrbit) > 0 ? end : lastOrbit;
  }

  void onNotice(Notice notice) {
    if (notices.size() < MAX_NOTICE_KINDS || notices.containsKey(notice.key())) {
      notices.putIfAbsent(notice.key(), notice);
      noticeCounts.merge(notice.key(), 1, Integer::sum);
    }
  }
}
