package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.NominalNoise;
import dev.sigmawatch.noise.Observable;
import dev.sigmawatch.noise.PairKey;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The points of one observable, by signal pair and satellite, in bounded memory.
 *
 * <p>The chains of an arc (see {@link LoggedTrack}) hold nearly the same information, so half of
 * them are dropped whenever the log is full. That keeps every sample that a monitor would have
 * taken. When a single chain no longer fits, the oldest day is dropped.
 */
final class ObservableLog {
  /** About 5 MB: a day and a half of four systems at 30 s. */
  private static final int POINTS_IN_ALL_CHAINS = 200_000;

  /** About 15 MB: a month of four systems. */
  private static final int POINTS_IN_ONE_CHAIN = 600_000;

  /** The place of each chain in the order of keeping, so that those left stay evenly spread. */
  private static final int[] RANKS = {0, 4, 2, 6, 1, 5, 3, 7, 0};

  /** An epoch between points is logged when it has moved by this many default sigmas. */
  private static final double JUMP_SIGMAS = 6;

  private static final double DAY_SECONDS = 86_400;

  private final Supplier<Observable> observables;
  private final SortedMap<PairKey, Map<Satellite, LoggedTrack>> tracks = new TreeMap<>();
  private final @Nullable OpenArc[] open = new OpenArc[Satellite.COUNT];
  private int chainsKept = LoggedTrack.CHAINS;
  private int points;
  private @Nullable GpsTime forgottenBefore;

  /** The arc that a satellite is on. */
  private static final class OpenArc {
    final GpsTime start;
    final LoggedTrack track;
    final Observable observable;
    final @Nullable GpsTime[] lastInChain = new GpsTime[LoggedTrack.CHAINS];
    @Nullable GpsTime lastPoint;
    double firstMeters;
    double lastMeters;
    boolean jumpedSinceLastPoint;

    OpenArc(GpsTime start, LoggedTrack track, Observable observable) {
      this.start = start;
      this.track = track;
      this.observable = observable;
    }

    /** The first chain that is due a sample, as its monitor would be. */
    int dueChain(GpsTime time, double periodSeconds) {
      if (!isPast(lastPoint, time, periodSeconds / LoggedTrack.CHAINS)) {
        return LoggedTrack.NO_CHAIN;
      }
      int chain = 0;
      while (chain < LoggedTrack.CHAINS && !isPast(lastInChain[chain], time, periodSeconds)) {
        chain++;
      }
      return chain;
    }

    private static boolean isPast(@Nullable GpsTime last, GpsTime time, double seconds) {
      return last == null
          || time.secondsSince(last) >= seconds - EpochCadence.TAG_TOLERANCE_SECONDS;
    }
  }

  ObservableLog(Supplier<Observable> observables) {
    this.observables = observables;
  }

  /** Takes every epoch of a satellite, in order. */
  void add(PairKey key, GpsTime arcStart, Measurement measurement, double periodSeconds) {
    Satellite satellite = measurement.satellite();
    OpenArc arc = open[satellite.index()];
    if (arc == null || !arc.start.equals(arcStart)) {
      arc = new OpenArc(arcStart, track(key, satellite), observables.get());
      open[satellite.index()] = arc;
    }
    double meters = arc.observable.advance(measurement, NominalNoise.DEFAULT);
    if (Double.isNaN(meters)) {
      return;
    }
    boolean starts = arc.lastPoint == null;
    if (starts) {
      arc.firstMeters = meters;
    }
    int chain = arc.dueChain(measurement.time(), periodSeconds);
    if (chain != LoggedTrack.NO_CHAIN) {
      arc.lastPoint = measurement.time();
      arc.lastInChain[chain] = measurement.time();
    }
    if (chain != LoggedTrack.NO_CHAIN && RANKS[chain] < chainsKept) {
      arc.jumpedSinceLastPoint = false;
      log(arc, measurement, meters, chain, starts);
    } else if (!arc.jumpedSinceLastPoint && isJump(meters - arc.lastMeters, measurement)) {
      arc.jumpedSinceLastPoint = true;
      log(arc, measurement, meters, LoggedTrack.NO_CHAIN, false);
    }
    arc.lastMeters = meters;
  }

  private static boolean isJump(double changeMeters, Measurement measurement) {
    // The default curve is nowhere below its value at the zenith, which spares most look-ups.
    return Math.abs(changeMeters) > JUMP_SIGMAS * 0.9
        && Math.abs(changeMeters)
            > JUMP_SIGMAS * NoiseModel.defaultSigmaMeters(measurement.elevationDeg());
  }

  private void log(OpenArc arc, Measurement at, double meters, int chain, boolean starts) {
    double scale =
        arc.observable.sigmaMeters(at, NominalNoise.DEFAULT) / NominalNoise.DEFAULT.sigmaMeters(at);
    points -= arc.track.size();
    arc.track.add(at, meters - arc.firstMeters, scale, chain, starts);
    points += arc.track.size();
    shrinkToFit();
  }

  private void shrinkToFit() {
    while (points > (chainsKept > 1 ? POINTS_IN_ALL_CHAINS : POINTS_IN_ONE_CHAIN)) {
      shrink();
    }
  }

  private void dropUnkeptChains() {
    all().forEach(track -> track.retain(point -> RANKS[track.chain(point)] < chainsKept));
  }

  private void shrink() {
    if (chainsKept > 1) {
      chainsKept /= 2;
      dropUnkeptChains();
    } else {
      long oldest =
          all().filter(one -> one.size() > 0).mapToLong(one -> one.nanos(0)).min().orElseThrow();
      GpsTime limit = new GpsTime(oldest).plusSeconds(DAY_SECONDS);
      all().forEach(track -> track.retain(point -> track.nanos(point) >= limit.nanos()));
      forgottenBefore = limit;
    }
    points = all().mapToInt(LoggedTrack::size).sum();
  }

  /**
   * Goes on from points that were read into its tracks, from a log that kept this number of chains.
   */
  void resume(int chains) {
    chainsKept = Math.max(1, Math.min(chainsKept, chains));
    if (isThinned()) {
      dropUnkeptChains();
    }
    points = all().mapToInt(LoggedTrack::size).sum();
    shrinkToFit();
  }

  /** Drops the points. The open arcs go on. */
  void clear() {
    all().forEach(LoggedTrack::clear);
    points = 0;
  }

  int chainsKept() {
    return chainsKept;
  }

  LoggedTrack track(PairKey key, Satellite satellite) {
    return tracks
        .computeIfAbsent(key, unused -> new TreeMap<>())
        .computeIfAbsent(satellite, LoggedTrack::new);
  }

  private Stream<LoggedTrack> all() {
    return tracks.values().stream().flatMap(bySatellite -> bySatellite.values().stream());
  }

  /** The tracks of each pair that was seen. */
  SortedMap<PairKey, List<LoggedTrack>> byPair() {
    SortedMap<PairKey, List<LoggedTrack>> byPair = new TreeMap<>();
    tracks.forEach((key, bySatellite) -> byPair.put(key, List.copyOf(bySatellite.values())));
    return byPair;
  }

  int points() {
    return points;
  }

  /** Whether chains were dropped, so that the points are no longer evenly spaced. */
  boolean isThinned() {
    return chainsKept < LoggedTrack.CHAINS;
  }

  /** The time before which points were dropped for lack of room; null if none were. */
  @Nullable GpsTime forgottenBefore() {
    return forgottenBefore;
  }
}
