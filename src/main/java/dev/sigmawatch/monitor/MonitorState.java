package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a station's monitor keeps across a restart. Progress toward clearing a latch is not kept.
 *
 * @param held the latches, in order
 * @param sums the detectors' sums, in order; one that is missing starts afresh
 * @param arcs those that may go on without warming up, if their carriers prove to have held
 */
public record MonitorState(
    Set<DetectorKey> held,
    Map<DetectorKey, Double> sums,
    @Nullable Ecef position,
    List<Ephemeris> orbits,
    List<SavedArc> arcs) {

  public static final MonitorState EMPTY = new MonitorState(Set.of(), Map.of(), null, List.of());

  public MonitorState {
    held = Collections.unmodifiableSet(new TreeSet<>(held));
    sums = new PackedSums(sums);
  }

  /** With no arc to go on. */
  public MonitorState(
      Set<DetectorKey> held,
      Map<DetectorKey, Double> sums,
      @Nullable Ecef position,
      List<Ephemeris> orbits) {
    this(held, sums, position, orbits, List.of());
  }

  /**
   * A state of the variance, fast and station monitors alone, as format version 1 holds it.
   *
   * @deprecated give the latches and sums by detector
   */
  @Deprecated
  public MonitorState(
      Map<Satellite, MonitorKind> latches,
      Map<Satellite, Double> cusums,
      boolean stationLatched,
      double stationCusum,
      @Nullable Ecef position,
      List<Ephemeris> orbits) {
    this(held(latches, stationLatched), sums(cusums, stationCusum), position, orbits);
  }

  private static Set<DetectorKey> held(Map<Satellite, MonitorKind> latches, boolean station) {
    Set<DetectorKey> held = new HashSet<>(station ? Set.of(PooledDetector.KEY) : Set.of());
    latches.forEach((satellite, kind) -> held.add(new DetectorKey(kind.wireName(), satellite)));
    return held;
  }

  private static Map<DetectorKey, Double> sums(Map<Satellite, Double> cusums, double station) {
    Map<DetectorKey, Double> sums = new HashMap<>();
    cusums.forEach((one, sum) -> sums.put(new DetectorKey(VarianceDetector.KIND.name(), one), sum));
    if (station != 0) {
      sums.put(PooledDetector.KEY, station);
    }
    return sums;
  }

  /** One detector's sums of single satellites. */
  public Map<Satellite, Double> satelliteSums(String detector) {
    Map<Satellite, Double> own = new TreeMap<>();
    sums.forEach(
        (key, sum) -> {
          if (key.satellite() != null && key.detector().equals(detector)) {
            own.put(key.satellite(), sum);
          }
        });
    return Collections.unmodifiableMap(own);
  }

  /**
   * Each latched satellite, with the built-in monitor that raised its alarm.
   *
   * @deprecated use {@link #held}
   */
  @Deprecated
  public Map<Satellite, MonitorKind> latches() {
    Map<Satellite, MonitorKind> latches = new TreeMap<>();
    for (DetectorKey key : held) {
      if (key.satellite() != null) {
        latches.put(key.satellite(), MonitorKind.named(key.detector()));
      }
    }
    return Collections.unmodifiableMap(latches);
  }

  /**
   * The variance monitor's sums.
   *
   * @deprecated use {@link #sums}
   */
  @Deprecated
  public Map<Satellite, Double> cusums() {
    return satelliteSums(VarianceDetector.KIND.name());
  }

  public boolean stationLatched() {
    return held.stream().anyMatch(key -> key.satellite() == null);
  }

  /**
   * The station monitor's statistic.
   *
   * @deprecated use {@link #sums}
   */
  @Deprecated
  public double stationCusum() {
    return sums.getOrDefault(PooledDetector.KEY, 0.0);
  }
}
