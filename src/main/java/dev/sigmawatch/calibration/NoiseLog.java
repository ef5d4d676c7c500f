package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.monitor.NoiseReading;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.OneSecondChanges;
import dev.sigmawatch.noise.PairKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects what calibration needs from a monitor's reports, so that a model is fitted to the very
 * pairs and arcs that the daemon will form.
 */
public final class NoiseLog implements Consumer<StationReport> {
  /** Closer points add little, and more of them only cost memory. */
  private static final int POINTS_PER_PERIOD = 8;

  /** Beyond this a random choice is kept, which bounds the memory for days of 1 Hz data. */
  private static final int MAX_BURSTS = 40_000;

  final SortedMap<PairKey, List<Track>> tracks = new TreeMap<>();
  private final List<Map.Entry<PairKey, Burst>> bursts = new ArrayList<>();
  private final Map<Satellite, OpenArc> open = new HashMap<>();
  private final Random random = new Random(1);
  private int burstsSeen;
  private @Nullable GpsTime first;
  private @Nullable StationReport last;

  private record OpenArc(GpsTime start, PairKey key, Track track, OneSecondChanges changes) {}

  @Override
  public void accept(StationReport report) {
    GpsTime time = report.time();
    if (time == null) {
      return;
    }
    if (first == null || !first.isDated()) {
      first = time;
    }
    last = report;
    for (SatelliteReport satellite : report.satellites()) {
      NoiseReading reading = satellite.noise();
      SignalPair signals = satellite.signals();
      LookAngles angles = satellite.angles();
      if (reading != null && signals != null && angles != null) {
        OpenArc arc = arc(satellite.satellite(), signals, reading.arcStart());
        add(arc, new Track.Point(time, angles, reading.codeMinusCarrierMeters()), report);
      }
    }
  }

  private OpenArc arc(Satellite satellite, SignalPair signals, GpsTime start) {
    OpenArc arc = open.get(satellite);
    if (arc == null || !arc.start.equals(start)) {
      PairKey key = new PairKey(satellite.constellation(), signals);
      arc =
          new OpenArc(
              start,
              key,
              new Track(satellite, new ArrayList<>()),
              new OneSecondChanges(Burst.HISTORY + Burst.LENGTH));
      open.put(satellite, arc);
      tracks.computeIfAbsent(key, unused -> new ArrayList<>()).add(arc.track);
    }
    return arc;
  }

  private void add(OpenArc arc, Track.Point point, StationReport report) {
    List<Track.Point> points = arc.track.points();
    double spacingSeconds = wantedSpacingSeconds(report) - EpochCadence.TAG_TOLERANCE_SECONDS;
    if (points.isEmpty()
        || point.time().secondsSince(points.get(points.size() - 1).time()) >= spacingSeconds) {
      points.add(point);
    }
    if (arc.changes.add(point.time(), point.meters())) {
      Burst burst =
          new Burst(
              arc.track.satellite(),
              point.time(),
              point.elevationDeg(),
              arc.changes.take(Burst.HISTORY));
      int slot = burstsSeen < MAX_BURSTS ? burstsSeen : random.nextInt(burstsSeen + 1);
      burstsSeen++;
      if (bursts.size() < MAX_BURSTS) {
        bursts.add(Map.entry(arc.key, burst));
      } else if (slot < MAX_BURSTS) {
        bursts.set(slot, Map.entry(arc.key, burst));
      }
    }
  }

  private static double wantedSpacingSeconds(StationReport report) {
    return report.facts().integrityCase().monitor().samplePeriodSeconds() / POINTS_PER_PERIOD;
  }

  /** The time between a track's points. */
  double spacingSeconds() {
    double wantedSeconds = wantedSpacingSeconds(lastReport());
    double intervalSeconds = lastReport().facts().intervalSeconds();
    return Double.isNaN(intervalSeconds)
        ? wantedSeconds
        : EpochCadence.samplePeriodSeconds(wantedSeconds, intervalSeconds);
  }

  /** The points from one sample to the next. */
  int stride() {
    return (int)
        Math.max(
            1,
            Math.round(
                lastReport().facts().integrityCase().samplePeriodSeconds() / spacingSeconds()));
  }

  SortedMap<PairKey, List<Burst>> bursts() {
    SortedMap<PairKey, List<Burst>> byPair = new TreeMap<>();
    bursts.forEach(
        entry ->
            byPair
                .computeIfAbsent(entry.getKey(), unused -> new ArrayList<>())
                .add(entry.getValue()));
    return byPair;
  }

  StationReport lastReport() {
    return Objects.requireNonNull(last, "no epoch was logged");
  }

  /** The time that the epochs cover, without the gaps between recordings. */
  double spanSeconds() {
    return lastReport().facts().epochs() * lastReport().facts().intervalSeconds();
  }

  GpsTime firstTime() {
    return Objects.requireNonNull(first, "no epoch was logged");
  }

  GpsTime lastTime() {
    return Objects.requireNonNull(lastReport().time());
  }
}
