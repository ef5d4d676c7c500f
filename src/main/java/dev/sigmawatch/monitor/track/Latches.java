package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.noise.EpochCadence;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A channel's standing alarms, and so the one source of its events. A satellite has one latch,
 * which names the detector that raised it first.
 */
public final class Latches {
  private final DetectorKey newestKey;
  private final SortedMap<Satellite, String> ofSatellites = new TreeMap<>();
  private final SortedSet<String> ofStation = new TreeSet<>();
  private final List<MonitorEvent> events = new ArrayList<>();
  private GpsTime time = new GpsTime(0);

  /** The newest time tag since the oldest standing latch was set, in GPS seconds. */
  private double newestSeconds;

  private boolean fresh;

  /** {@code channel} is the channel's name. */
  public Latches(String channel) {
    newestKey = DetectorKey.newestEpoch(channel);
  }

  public void beginEpoch(GpsTime at, boolean late, EpochCadence cadence) {
    double seconds = GpsTime.seconds(at.nanos());
    newestSeconds = isEmpty() ? 0 : newestSeconds;
    fresh = !late && seconds > newestSeconds + EpochCadence.TAG_TOLERANCE_SECONDS;
    // A single wrong tag in the future must not hold every latch until that time.
    if (fresh && Math.abs(at.secondsSince(time)) <= cadence.maxGapSeconds()) {
      newestSeconds = seconds;
    }
    time = at;
    events.clear();
  }

  /**
   * Whether this epoch may count toward clearing a latch: it came in time, and is later than every
   * epoch since a standing alarm.
   */
  public boolean isFresh() {
    return fresh;
  }

  /** Latches a satellite, or with null the station, unless that is latched already. */
  public void alarm(
      DetectorKind kind, @Nullable Satellite satellite, double statistic, double threshold) {
    if (hold(new DetectorKey(kind.name(), satellite))) {
      newestSeconds = Math.max(newestSeconds, GpsTime.seconds(time.nanos()));
      events.add(
          new MonitorEvent(
              MonitorEvent.Type.ALARM, time, satellite, kind.name(), statistic, threshold));
    }
  }

  /** Reports a finding that excludes nothing, unless the satellite is latched already. */
  public void warn(
      DetectorKind kind, @Nullable Satellite satellite, double statistic, double threshold) {
    if (satellite == null || !isLatched(satellite)) {
      events.add(
          new MonitorEvent(
              MonitorEvent.Type.WARNING, time, satellite, kind.name(), statistic, threshold));
    }
  }

  /**
   * Lifts a satellite's latch whichever detector set it, or with null this detector's latch on the
   * station.
   */
  public void clear(
      DetectorKind kind, @Nullable Satellite satellite, double statistic, double threshold) {
    String holder =
        satellite != null
            ? ofSatellites.remove(satellite)
            : ofStation.remove(kind.name()) ? kind.name() : null;
    if (holder != null) {
      events.add(
          new MonitorEvent(MonitorEvent.Type.CLEAR, time, satellite, holder, statistic, threshold));
    }
  }

  private boolean hold(DetectorKey key) {
    Satellite satellite = key.satellite();
    return satellite == null
        ? ofStation.add(key.detector())
        : ofSatellites.putIfAbsent(satellite, key.detector()) == null;
  }

  public boolean isLatched(Satellite satellite) {
    return holder(satellite) != null;
  }

  /** The detector whose alarm holds a satellite, if any. */
  public @Nullable String holder(Satellite satellite) {
    return ofSatellites.isEmpty() ? null : ofSatellites.get(satellite);
  }

  public boolean isStationLatched() {
    return !ofStation.isEmpty();
  }

  private boolean isEmpty() {
    return ofSatellites.isEmpty() && ofStation.isEmpty();
  }

  /** What the latest epoch raised or cleared. The list is reused. */
  public List<MonitorEvent> events() {
    return events;
  }

  public void addTo(Collection<DetectorKey> held) {
    ofStation.forEach(detector -> held.add(new DetectorKey(detector, null)));
    ofSatellites.forEach((satellite, detector) -> held.add(new DetectorKey(detector, satellite)));
  }

  public void save(Map<DetectorKey, Double> sums) {
    if (!isEmpty()) {
      sums.put(newestKey, newestSeconds);
    }
  }

  /** Replaces the latches by those of a state that are this channel's, and raises no event. */
  public void restore(MonitorState state, Predicate<DetectorKey> isOwn) {
    ofSatellites.clear();
    ofStation.clear();
    state.held().stream().filter(isOwn).forEach(this::hold);
    newestSeconds = state.sums().getOrDefault(newestKey, 0.0);
  }
}
