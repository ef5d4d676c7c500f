package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.SignalStatus.MessageKind;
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
  private static final int BYTES_PER_EPHEMERIS = 360;

  /** A quarter of the heap: in 64 MB, about three weeks of all five constellations. */
  private static final long DEFAULT_CAPACITY =
      Runtime.getRuntime().maxMemory() / 4 / BYTES_PER_EPHEMERIS;

  /** Even a full store has room for this many of each satellite. */
  private static final int RESERVED_PER_SATELLITE = 4;

  /**
   * Stations on several threads share a store, so {@link #lastLookup} is updated only in steps of 5
   * minutes.
   */
  private static final long LOOKUP_STEP_NANOS = 300 * GpsTime.NANOS_PER_SECOND;

  /** Each satellite's main message, then each one's F/NAV or CNAV, whose health is kept apart. */
  private final Slots<OrbitHistory> histories = new Slots<>(2 * Satellite.COUNT);

  private final Slots<PreciseEphemeris> tables = new Slots<>(Satellite.COUNT);
  private final @Nullable OrbitStore parent;
  private final long capacity;
  private volatile @Nullable GpsTime lastLookup;
  private volatile int changes;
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
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only this method writes it.
  public synchronized void add(Ephemeris ephemeris) {
    GpsTime now = lastLookup;
    int index = ephemeris.satellite().index();
    if (ephemeris instanceof PreciseEphemeris precise) {
      tables.set(index, PreciseEphemeris.joined(tables.get(index), precise, now));
      changes++;
      return;
    }
    if (!Orbits.isPlausible(ephemeris)) {
      return;
    }
    OrbitHistory.HeldOrbit entry = new OrbitHistory.HeldOrbit(ephemeris, now != null);
    int place = BandHealth.message(ephemeris) == MessageKind.MAIN ? index : Satellite.COUNT + index;
    OrbitHistory before = histories.get(place);
    OrbitHistory after =
        before == null
            ? new OrbitHistory(entry)
            : before.with(entry, now, size >= capacity && before.size() >= RESERVED_PER_SATELLITE);
    size += after.size() - (before == null ? 0 : before.size());
    if (!after.equals(before)) {
      histories.set(place, after);
      changes++;
    }
  }

  /** A number that is different after any ephemeris has been added here or to the parent. */
  int changes() {
    return parent == null ? changes : changes + parent.changes();
  }

  /** The ephemeris in force at that time, healthy or not. Null if none is within the age limit. */
  public @Nullable Ephemeris find(Satellite satellite, GpsTime time) {
    return orbitOf(findMain(satellite, time), findSecond(satellite, time), satellite, time);
  }

  /** The ephemeris in force from LNAV, I/NAV, D1, D2 or GLONASS. */
  public @Nullable Ephemeris findMain(Satellite satellite, GpsTime time) {
    return findBroadcast(satellite.index(), time);
  }

  /** The ephemeris in force from F/NAV or CNAV. */
  public @Nullable Ephemeris findSecond(Satellite satellite, GpsTime time) {
    return findBroadcast(Satellite.COUNT + satellite.index(), time);
  }

  /** The nearer in time of the two messages that give an orbit, else the precise orbit. */
  @Nullable Ephemeris orbitOf(
      @Nullable Ephemeris main, @Nullable Ephemeris second, Satellite satellite, GpsTime time) {
    if (second == null || BandHealth.message(second) == MessageKind.CNAV) {
      return main != null ? main : findPrecise(satellite, time);
    }
    boolean secondIsNearer =
        main == null
            || Math.abs(time.secondsSince(second.referenceTime()))
                < Math.abs(time.secondsSince(main.referenceTime()));
    return secondIsNearer ? second : main;
  }

  private @Nullable Ephemeris findPrecise(Satellite satellite, GpsTime time) {
    PreciseEphemeris table = tables.get(satellite.index());
    if (table == null || !table.covers(time)) {
      return parent == null ? null : parent.findPrecise(satellite, time);
    }
    noteLookup(time);
    return table;
  }

  private @Nullable Ephemeris findBroadcast(int place, GpsTime time) {
    OrbitHistory history = histories.get(place);
    Ephemeris own = history == null ? null : history.at(time);
    Ephemeris shared = parent == null ? null : parent.findBroadcast(place, time);
    if (own == null) {
      return shared;
    }
    noteLookup(time);
    return shared == null ? own : OrbitHistory.newer(shared, own);
  }

  private void noteLookup(GpsTime time) {
    GpsTime last = lastLookup;
    if (last == null || Math.abs(time.nanos() - last.nanos()) > LOOKUP_STEP_NANOS) {
      lastLookup = time;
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
   * For each satellite and kind of message the ephemeris in use, else its newest. The parent's are
   * left out.
   */
  public List<Ephemeris> latest() {
    List<Ephemeris> latest = new ArrayList<>();
    for (int index = 0; index < 2 * Satellite.COUNT; index++) {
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
    GpsTime now = lastLookup;
    Ephemeris inUse = now == null ? null : history.at(now);
    return inUse != null ? inUse : history.last();
  }

  /**
   * An array that one thread at a time writes and any thread reads. It is allocated at the first
   * write, since the stations of a network share their orbits and leave their own stores empty.
   */
  private static final class Slots<T> {
    private final int length;
    private volatile @Nullable AtomicReferenceArray<@Nullable T> values;

    Slots(int length) {
      this.length = length;
    }

    @Nullable T get(int index) {
      AtomicReferenceArray<@Nullable T> array = values;
      return array == null ? null : array.get(index);
    }

    void set(int index, @Nullable T value) {
      AtomicReferenceArray<@Nullable T> array = values;
      if (array == null) {
        array = new AtomicReferenceArray<>(length);
        values = array;
      }
      array.set(index, value);
    }
  }
}
