package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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

  public static final MonitorState EMPTY =
      new MonitorState(Set.of(), Map.of(), null, List.of(), List.of());

  public MonitorState {
    held = Collections.unmodifiableSet(new TreeSet<>(held));
    sums = new PackedSums(sums);
  }

  public boolean stationLatched() {
    return held.stream().anyMatch(key -> key.satellite() == null);
  }

  /**
   * This state after an alarm or a clear. The sum from the time of an alarm would raise it again at
   * once, so a clear restarts it from half the threshold.
   */
  public MonitorState after(MonitorEvent event) {
    Set<DetectorKey> latches = new HashSet<>(held);
    Map<DetectorKey, Double> next = new HashMap<>(sums);
    if (event.type() == MonitorEvent.Type.ALARM) {
      latches.add(event.key());
      next.merge(
          DetectorKey.newestEpoch(event.key().channel()),
          GpsTime.seconds(event.time().nanos()),
          Math::max);
    } else {
      latches.remove(event.key());
      next.put(event.key(), event.threshold() / 2);
    }
    return new MonitorState(latches, next, position, orbits, arcs);
  }

  /**
   * This state after an operator's reset of a satellite, or with null of the station. Of the
   * station's sums only its monitors' restart. The others are findings about the receiver and its
   * site.
   */
  public MonitorState afterReset(@Nullable Satellite satellite) {
    Set<DetectorKey> latches = new HashSet<>(held);
    Map<DetectorKey, Double> next = new HashMap<>(sums);
    latches.removeIf(key -> Objects.equals(key.satellite(), satellite));
    next.keySet()
        .removeIf(
            key ->
                Objects.equals(key.satellite(), satellite)
                    && (satellite != null || key.detector().endsWith("station")));
    return new MonitorState(latches, next, position, orbits, arcs);
  }
}
