package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.monitor.NoiseReading;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationFacts;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.OneSecondChanges;
import dev.sigmawatch.noise.PairKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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

  final SortedMap<PairKey, List<LoggedArc>> tracks = new TreeMap<>();
  private final List<Map.Entry<PairKey, Burst>> bursts = new ArrayList<>();
  private final Map<Satellite, OpenArc> open = new HashMap<>();
  private final Map<Double, Rate> ratesByInterval = new HashMap<>();
  private final Random random = new Random(1);
  private int burstsSeen;
  private @Nullable GpsTime first;
  private @Nullable StationReport last;

  private record OpenArc(GpsTime start, PairKey key, LoggedArc track, OneSecondChanges changes) {}

  /** The epochs that came at one observation interval, and the circumstances of the last. */
  private record Rate(long epochs, StationFacts facts) {
    double seconds() {
      return Double.isNaN(facts.intervalSeconds()) ? 0 : epochs * facts.intervalSeconds();
    }
  }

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
    ratesByInterval.merge(
        report.facts().intervalSeconds(),
        new Rate(1, report.facts()),
        (before, next) -> new Rate(before.epochs + 1, next.facts));
    for (SatelliteReport satellite : report.satellites()) {
      NoiseReading reading = satellite.noise();
      SignalPair signals = satellite.signals();
      LookAngles angles = satellite.angles();
      if (reading != null && signals != null && angles != null) {
        OpenArc arc = arc(satellite.satellite(), signals, reading.arcStart());
        add(
            arc,
            new Measurement(
                satellite.satellite(),
                time,
                angles,
                reading.firstCn0DbHz(),
                reading.secondCn0DbHz(),
                reading.codeMinusCarrierMeters()),
            report);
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
              new LoggedArc(satellite, new ArrayList<>()),
              new OneSecondChanges(Burst.HISTORY + Burst.LENGTH));
      open.put(satellite, arc);
      tracks.computeIfAbsent(key, unused -> new ArrayList<>());
    }
    return arc;
  }

  private void add(OpenArc arc, Measurement point, StationReport report) {
    List<Measurement> points = arc.track.points();
    double spacingSeconds =
        wantedSpacingSeconds(report.facts()) - EpochCadence.TAG_TOLERANCE_SECONDS;
    if (points.isEmpty()
        || point.time().secondsSince(points.get(points.size() - 1).time()) >= spacingSeconds) {
      points.add(point);
      // One point tells nothing, and a carrier that is flagged throughout makes an arc every epoch.
      if (points.size() == 2) {
        Objects.requireNonNull(tracks.get(arc.key)).add(arc.track);
      }
    }
    if (arc.changes.add(point.time(), point.codeMinusCarrierMeters())) {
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

  private static double wantedSpacingSeconds(StationFacts facts) {
    return facts.integrityCase().monitor().samplePeriodSeconds() / POINTS_PER_PERIOD;
  }

  /** The time between a track's points. */
  double spacingSeconds() {
    double wantedSeconds = wantedSpacingSeconds(usualFacts());
    double intervalSeconds = usualFacts().intervalSeconds();
    return Double.isNaN(intervalSeconds)
        ? wantedSeconds
        : EpochCadence.samplePeriodSeconds(wantedSeconds, intervalSeconds);
  }

  /** The points from one sample to the next. */
  int stride() {
    return (int)
        Math.max(
            1, Math.round(usualFacts().integrityCase().samplePeriodSeconds() / spacingSeconds()));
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

  /**
   * The circumstances at the interval that covers the most time. Recordings may differ in rate, and
   * the last epochs of one may be ragged.
   */
  StationFacts usualFacts() {
    return Collections.max(ratesByInterval.values(), Comparator.comparingDouble(Rate::seconds))
        .facts;
  }

  StationReport lastReport() {
    return Objects.requireNonNull(last, "no epoch was logged");
  }

  /** The time that the epochs cover, without the gaps between recordings. */
  double spanSeconds() {
    // The first epoch comes before any interval is known.
    return usualFacts().intervalSeconds()
        + ratesByInterval.values().stream().mapToDouble(Rate::seconds).sum();
  }

  GpsTime firstTime() {
    return Objects.requireNonNull(first, "no epoch was logged");
  }

  GpsTime lastTime() {
    return Objects.requireNonNull(lastReport().time());
  }
}
