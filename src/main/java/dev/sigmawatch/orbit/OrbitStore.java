package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The known ephemerides. Any thread may add or look up, and looking up takes no lock.
 *
 * <p>What is added before the first successful look-up is an archive, such as the navigation files
 * of a replay, and stays. What comes later is dropped once the time of the look-ups has passed it,
 * so a daemon holds only a few ephemerides for each satellite.
 *
 * <p>A precise orbit serves only where there is no broadcast one, since it carries no health.
 */
public final class OrbitStore {
  private static final int BYTES_PER_EPHEMERIS = 320;

  /** A quarter of the heap: in 64 MB, about four weeks of all five constellations. */
  private static final long DEFAULT_CAPACITY =
      Runtime.getRuntime().maxMemory() / 4 / BYTES_PER_EPHEMERIS;

  /** Even a full store has room for this many of each satellite. */
  private static final int RESERVED_PER_SATELLITE = 4;

  /** Stations on several threads share a store, so {@link #served} is written seldom. */
  private static final int SERVED_STEP_SECONDS = 300;

  private final AtomicReferenceArray<@Nullable OrbitHistory> histories =
      new AtomicReferenceArray<>(Satellite.COUNT);
  private final AtomicReferenceArray<@Nullable PreciseEphemeris> tables =
      new AtomicReferenceArray<>(Satellite.COUNT);
  private final @Nullable OrbitStore parent;
  private final long capacity;
  private volatile @Nullable GpsTime served;
  private int size;

  public OrbitStore() {
    this(null);
  }

  /** A store that also answers from {@code parent}, and never adds to it. */
  public OrbitStore(@Nullable OrbitStore parent) {
    this(parent, DEFAULT_CAPACITY);
  }

  OrbitStore(@Nullable OrbitStore parent, long capacity) {
    this.parent = parent;
    this.capacity = capacity;
  }

  /** Takes an ephemeris, unless no navigation satellite could be on that orbit. */
  public synchronized void add(Ephemeris ephemeris) {
    GpsTime now = served;
    int index = ephemeris.satellite().index();
    if (ephemeris instanceof PreciseEphemeris precise) {
      tables.set(index, PreciseEphemeris.joined(tables.get(index), precise, now));
      return;
    }
    if (!Orbits.isPlausible(ephemeris)) {
      return;
    }
    OrbitHistory.Entry entry = new OrbitHistory.Entry(ephemeris, now != null);
    OrbitHistory before = histories.get(index);
    OrbitHistory after =
        before == null
            ? new OrbitHistory(entry)
            : before.with(entry, now, size >= capacity && before.size() >= RESERVED_PER_SATELLITE);
    size += after.size() - (before == null ? 0 : before.size());
    histories.set(index, after);
  }

  /** The ephemeris in force at that time, healthy or not. Null if none is within the age limit. */
  public @Nullable Ephemeris find(Satellite satellite, GpsTime time) {
    Ephemeris broadcast = findBroadcast(satellite, time);
    return broadcast != null ? broadcast : findPrecise(satellite, time);
  }

  private @Nullable Ephemeris findPrecise(Satellite satellite, GpsTime time) {
    PreciseEphemeris table = tables.get(satellite.index());
    if (table == null || !table.covers(time)) {
      return parent == null ? null : parent.findPrecise(satellite, time);
    }
    markServed(time);
    return table;
  }

  private @Nullable Ephemeris findBroadcast(Satellite satellite, GpsTime time) {
    OrbitHistory history = histories.get(satellite.index());
    Ephemeris own = history == null ? null : history.at(time);
    Ephemeris shared = parent == null ? null : parent.findBroadcast(satellite, time);
    if (own == null) {
      return shared;
    }
    markServed(time);
    return shared == null ? own : OrbitHistory.newer(shared, own);
  }

  private void markServed(GpsTime time) {
    GpsTime last = served;
    if (last == null || Math.abs(time.secondsSince(last)) > SERVED_STEP_SECONDS) {
      served = time;
    }
  }

  /** The frequency channel, or {@link SatelliteObservations#NO_CHANNEL}. */
  public int glonassChannel(Satellite satellite) {
    if (current(satellite.index()) instanceof GlonassEphemeris glonass) {
      return glonass.channel();
    }
    return parent == null ? SatelliteObservations.NO_CHANNEL : parent.glonassChannel(satellite);
  }

  /**
   * For each satellite the broadcast ephemeris in use, else its newest. The parent's are left out.
   */
  public List<Ephemeris> latest() {
    List<Ephemeris> latest = new ArrayList<>();
    for (int index = 0; index < Satellite.COUNT; index++) {
      Ephemeris ephemeris = current(index);
      if (ephemeris != null) {
        latest.add(ephemeris);
      }
    }
    return latest;
  }

  /**
   * The median reference time of {@link #latest}, else of the precise orbits, else the parent's.
   * One wrong date cannot move it.
   */
  public @Nullable GpsTime dateHint() {
    List<GpsTime> times = latest().stream().map(Ephemeris::referenceTime).sorted().toList();
    if (times.isEmpty()) {
      times =
          IntStream.range(0, Satellite.COUNT)
              .mapToObj(tables::get)
              .filter(Objects::nonNull)
              .map(PreciseEphemeris::middleTime)
              .sorted()
              .toList();
    }
    if (times.isEmpty()) {
      return parent == null ? null : parent.dateHint();
    }
    return times.get((times.size() - 1) / 2);
  }

  /** How many broadcast ephemerides are held, without the parent's. */
  public synchronized int size() {
    return size;
  }

  private @Nullable Ephemeris current(int index) {
    OrbitHistory history = histories.get(index);
    if (history == null) {
      return null;
    }
    GpsTime now = served;
    Ephemeris inUse = now == null ? null : history.at(now);
    return inUse != null ? inUse : history.last();
  }
}
