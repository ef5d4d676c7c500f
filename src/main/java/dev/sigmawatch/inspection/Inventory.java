package dev.sigmawatch.inspection;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.EquipmentMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.SystemCadences;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.PreciseEphemeris;
import dev.sigmawatch.replay.Replay;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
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
    final Set<Satellite> satellites = new HashSet<>();
    final Set<Signal> signals = new HashSet<>();
    boolean anyGlonassChannel;

    /** A histogram of the constellation's own interval: seconds to number of epochs. */
    final Map<Double, Integer> intervals = new TreeMap<>();

    private @Nullable GpsTime last;

    /** NaN before its second epoch. */
    double intervalSeconds() {
      return intervals.isEmpty() ? Double.NaN : commonest(intervals);
    }

    /**
     * The satellites that had an orbit, or the receiver's look angles, while they were observed.
     */
    final Set<Satellite> located = new HashSet<>();
  }

  final Map<Constellation, Seen> constellations = new EnumMap<>(Constellation.class);
  final Map<String, Notice> notices = new LinkedHashMap<>();
  final Map<String, Integer> noticeCounts = new HashMap<>();
  final Set<Satellite> withEphemeris = new TreeSet<>();
  final Set<Satellite> withLookAngles = new TreeSet<>();

  /** A histogram of the stream's interval: seconds to number of epochs. */
  private final Map<Double, Integer> intervals = new TreeMap<>();

  private final EpochCadence cadence = new EpochCadence();
  private final SystemCadences systemCadences = new SystemCadences(cadence);

  private final OrbitStore orbits;
  private final Consumer<Epoch> sink;

  @Nullable GpsTime first;
  @Nullable GpsTime last;
  @Nullable GpsTime firstOrbit;
  @Nullable GpsTime lastOrbit;
  final MonitorTrial trial;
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

  /** Every message also goes to a monitor with these settings, and every epoch to the sink. */
  Inventory(Replay replay, Consumer<Epoch> sink) {
    this.trial = new MonitorTrial(replay, this::onNotice);
    this.orbits = trial.monitor.orbits();
    this.sink = sink;
  }

  /** The interval of the most epochs. NaN before two epochs. */
  double intervalSeconds() {
    return intervals.isEmpty() ? Double.NaN : commonest(intervals);
  }

  static <T, N extends Comparable<N>> T commonest(Map<T, N> counts) {
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  @Override
  public void accept(ReceiverMessage message) {
    trial.feed.accept(message);
    if (message instanceof EpochMessage found) {
      onEpoch(found.epoch());
    } else if (message instanceof EphemerisMessage found) {
      onEphemeris(found.ephemeris());
    } else if (message instanceof EquipmentMessage found) {
      equipment = found.equipment();
    } else if (message instanceof LookAnglesMessage found) {
      withLookAngles.add(found.satellite());
    }
  }

  private void onEpoch(Epoch epoch) {
    sink.accept(epoch);
    long missed = countTime(epoch.time());
    systemCadences.advance(epoch);
    long missedByASystem = 0;
    restarts += epoch.restart() && epochs > 0 ? 1 : 0;
    smoothing = smoothing.with(epoch.smoothing());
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
      if (!seen.located.contains(satellite)
          && (orbits.find(satellite, epoch.time()) != null || withLookAngles.contains(satellite))) {
        seen.located.add(satellite);
      }
    }
    // Constellations at different rates give uneven steps between epochs. So an epoch counts as
    // lost only if some constellation also missed one at its own rate.
    missingEpochs += Math.min(missed, missedByASystem);
    epochs++;
  }

  /** Returns how many epochs would have fitted between the last and this one. */
  private long countTime(GpsTime time) {
    long missed = 0;
    if (first != null && last != null && !last.isDated() && time.isDated()) {
      // The GPS week has just become known, so the earlier epochs can now be dated too.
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

  private void onEphemeris(Ephemeris ephemeris) {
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
