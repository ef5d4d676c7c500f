package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Cusum;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.noise.EpochCadence;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The one owner of an observable's latches, and so the one source of its events.
 *
 * <p>A satellite has one latch, held for the detector that raised it first. Whichever that was, it
 * clears by the mirror of the variance test, D = max(0, D + k − z²), once D passes the threshold
 * with no detector objecting on the way. A latch on the station is cleared by its own detector.
 * Only {@linkplain #isFresh fresh} epochs count toward either.
 */
@Internal
public final class LatchKeeper {
  private final CusumDesign readmission;
  private final List<Detector> detectors;
  private final SortedMap<Satellite, Latch> latches = new TreeMap<>();
  private final SortedSet<String> stationLatches = new TreeSet<>();
  private final List<MonitorEvent> events = new ArrayList<>();
  private List<Satellite> latched = List.of();
  private final DetectorKey newestKey;
  private GpsTime time = new GpsTime(0);

  /** The newest time tag since the oldest standing latch was set, in GPS seconds. */
  private double newestSeconds;

  private boolean late;
  private boolean fresh;

  /** A satellite's latch, with the mirror test that will clear it. */
  private record Latch(String detector, Cusum mirrorTest) {}

  /** {@code newestName} is the name under which saved state holds the newest time tag. */
  LatchKeeper(CusumDesign readmission, List<Detector> detectors, String newestName) {
    this.newestKey = new DetectorKey(newestName, null);
    this.readmission = readmission;
    this.detectors = detectors;
  }

  /** Latches a satellite, or with null the station, unless that is latched already. */
  public void alarm(
      DetectorKind kind, @Nullable Satellite satellite, double statistic, double threshold) {
    if (hold(new DetectorKey(kind.name(), satellite))) {
      newestSeconds = Math.max(newestSeconds, GpsTime.seconds(time.nanos()));
      raise(MonitorEvent.Type.ALARM, satellite, kind.name(), statistic, threshold);
    }
  }

  /** Reports a finding that excludes nothing. Of a latched satellite there is no more to say. */
  public void warn(
      DetectorKind kind, @Nullable Satellite satellite, double statistic, double threshold) {
    if (satellite == null || !isLatched(satellite)) {
      raise(MonitorEvent.Type.WARNING, satellite, kind.name(), statistic, threshold);
    }
  }

  /** Lifts a detector's latch on the station, if it holds one. */
  public void clearStation(DetectorKind kind, double statistic, double threshold) {
    if (stationLatches.remove(kind.name())) {
      raise(MonitorEvent.Type.CLEAR, null, kind.name(), statistic, threshold);
    }
  }

  public boolean isLatched(Satellite satellite) {
    return latchOf(satellite) != null;
  }

  /** Whether every detector lets a quiet sample count toward clearing this, or the station. */
  public boolean mayClear(@Nullable MonitoredSatellite satellite) {
    for (Detector detector : detectors) {
      if (!detector.allowsClearing(satellite)) {
        return false;
      }
    }
    return true;
  }

  boolean isStationLatched() {
    return !stationLatches.isEmpty();
  }

  /** The detector whose alarm holds a satellite, if any. */
  @Nullable String holder(Satellite satellite) {
    Latch latch = latchOf(satellite);
    return latch == null ? null : latch.detector;
  }

  /** Every latched satellite, in order. */
  List<Satellite> latched() {
    return latched;
  }

  void beginEpoch(GpsTime at, boolean cameLate, EpochCadence cadence) {
    double seconds = GpsTime.seconds(at.nanos());
    newestSeconds = holdsAny() ? newestSeconds : 0;
    late = cameLate;
    fresh = !late && seconds > newestSeconds + EpochCadence.TAG_TOLERANCE_SECONDS;
    // A single wrong tag in the future must not hold every latch until that time.
    if (fresh && Math.abs(at.secondsSince(time)) <= cadence.maxGapSeconds()) {
      newestSeconds = seconds;
    }
    time = at;
    events.clear();
  }

  private boolean holdsAny() {
    return !latches.isEmpty() || !stationLatches.isEmpty();
  }

  /** Whether this epoch came in time, and is later than every epoch since a standing alarm. */
  public boolean isFresh() {
    return fresh;
  }

  boolean isLate() {
    return late;
  }

  /** What the mirror tests have gathered was tested under another model. */
  void forgetProgress() {
    latches.values().forEach(latch -> latch.mirrorTest.trip());
  }

  /** What the latest epoch raised or cleared. */
  List<MonitorEvent> events() {
    return List.copyOf(events);
  }

  /** Counts an epoch of a latched satellite for or against its readmission. */
  void weigh(MonitoredSatellite monitored) {
    Satellite satellite = monitored.satellite();
    Latch latch = latchOf(satellite);
    boolean sampled = monitored.sample() != MonitoredSatellite.Sample.NONE;
    if (latch == null || !fresh || (!sampled && !monitored.isGross())) {
      return;
    }
    Cusum test = latch.mirrorTest;
    if (!sampled || !mayClear(monitored)) {
      test.trip();
    } else if (test.add(monitored.innovation()) == Cusum.Change.RECOVERED) {
      readmit(satellite);
    }
  }

  /** Clears a satellite's latch, if it has one, as its mirror test would. */
  private void readmit(Satellite satellite) {
    Latch latch = latchOf(satellite);
    if (latch != null) {
      release(satellite);
      detectors.forEach(detector -> detector.onReadmitted(satellite));
      Cusum test = latch.mirrorTest;
      raise(MonitorEvent.Type.CLEAR, satellite, latch.detector, test.mirror(), test.threshold());
    }
  }

  /** Lifts a satellite's latch, or with null the station's, and raises no event. */
  void release(@Nullable Satellite satellite) {
    if (satellite == null) {
      stationLatches.clear();
    } else {
      latches.remove(satellite);
      latched = List.copyOf(latches.keySet());
    }
  }

  /** Sets a latch, new or restored, and says whether there was none before. */
  private boolean hold(DetectorKey key) {
    Satellite satellite = key.satellite();
    if (satellite == null) {
      return stationLatches.add(key.detector());
    }
    if (isLatched(satellite)) {
      return false;
    }
    Cusum mirrorTest = new Cusum(readmission, 0);
    mirrorTest.trip();
    latches.put(satellite, new Latch(key.detector(), mirrorTest));
    latched = List.copyOf(latches.keySet());
    return true;
  }

  void restore(MonitorState state, Predicate<DetectorKey> isOwn) {
    state.held().stream().filter(isOwn).forEach(this::hold);
    newestSeconds = state.sums().getOrDefault(newestKey, 0.0);
  }

  void save(Set<DetectorKey> held, Map<DetectorKey, Double> sums) {
    if (holdsAny()) {
      sums.put(newestKey, newestSeconds);
    }
    stationLatches.forEach(detector -> held.add(new DetectorKey(detector, null)));
    latches.forEach((satellite, latch) -> held.add(new DetectorKey(latch.detector, satellite)));
  }

  private @Nullable Latch latchOf(Satellite satellite) {
    return latches.isEmpty() ? null : latches.get(satellite);
  }

  private void raise(
      MonitorEvent.Type type,
      @Nullable Satellite satellite,
      String detector,
      double statistic,
      double threshold) {
    events.add(new MonitorEvent(type, time, satellite, detector, statistic, threshold));
  }
}
