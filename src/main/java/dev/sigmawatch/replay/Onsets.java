package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Protection.PositionError;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.SatelliteState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Notes when a station was available and on which satellites, and picks where faults start. */
final class Onsets {
  /** Finer than a sample period, so that onsets fall anywhere between samples. */
  private static final double SPACING_SECONDS = 29.5;

  /** Ranking the satellites is costly, and the geometry changes little in five minutes. */
  private static final int MOMENTS_PER_RANKING = 10;

  /**
   * A faulted satellite must be in use for this share of the time that the fault is followed, if
   * there is such a satellite.
   */
  private static final double LASTING_SHARE = 0.5;

  /**
   * The start of a fault.
   *
   * @param targets the satellites in use then, of which there are at least four, in the order in
   *     which they get the fault
   * @param biasTargets the same for a small bias. At every other onset they are the three on which
   *     it does most harm. The other onsets keep the random order, since a weak spot may lie
   *     elsewhere
   */
  record Onset(double seconds, List<Satellite> targets, List<Satellite> biasTargets) {}

  private record Moment(double seconds, List<Satellite> used, @Nullable WorstSatellites worst) {}

  private final List<Moment> moments = new ArrayList<>();

  /** {@code seconds} counts from the first epoch. */
  void add(StationReport report, double seconds) {
    if (report.available() && (moments.isEmpty() || seconds >= lastSeconds() + SPACING_SECONDS)) {
      List<Satellite> used =
          report.satellites().stream()
              .filter(one -> one.state() == SatelliteState.OK)
              .map(SatelliteReport::satellite)
              .toList();
      boolean ranked = moments.size() % MOMENTS_PER_RANKING == 0;
      moments.add(new Moment(seconds, used, ranked ? WorstSatellites.of(report, used) : null));
    }
  }

  private double lastSeconds() {
    return moments.get(moments.size() - 1).seconds;
  }

  /** From the first available epoch to the last. */
  double spanSeconds() {
    return moments.isEmpty() ? 0 : lastSeconds() - moments.get(0).seconds;
  }

  /** The mean number of satellites in use. */
  int satellites() {
    return (int) Math.round(moments.stream().mapToInt(one -> one.used.size()).average().orElse(0));
  }

  /**
   * Up to {@code wanted} onsets, spread evenly over the available time that leaves {@code
   * watchSeconds} to follow each fault. The same data gives the same ones.
   */
  List<Onset> pick(int wanted, double watchSeconds) {
    int room =
        (int) moments.stream().filter(one -> one.seconds + watchSeconds <= lastSeconds()).count();
    int count = Math.min(wanted, room);
    Random random = new Random(1);
    List<Onset> onsets = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int index = (int) ((i + 0.5) * room / count);
      Moment start = moments.get(index);
      List<Moment> watch =
          moments.stream()
              .skip(index)
              .takeWhile(one -> one.seconds < start.seconds + watchSeconds)
              .toList();
      List<Satellite> targets = targets(watch, random);
      onsets.add(
          new Onset(start.seconds, targets, i % 2 == 0 ? worst(watch).orElse(targets) : targets));
    }
    return onsets;
  }

  /** In random order, but those that soon set come last: they would show little. */
  private static List<Satellite> targets(List<Moment> watch, Random random) {
    int[] uses = new int[Satellite.COUNT];
    watch.forEach(moment -> moment.used.forEach(satellite -> uses[satellite.index()]++));
    double enough = LASTING_SHARE * watch.size();
    List<Satellite> targets = new ArrayList<>(watch.get(0).used);
    Collections.shuffle(targets, random);
    targets.sort(Comparator.comparingDouble(one -> -Math.min(enough, uses[one.index()])));
    return targets;
  }

  /**
   * The worst satellites of the most sensitive epoch in the watch, among the epochs whose worst
   * satellite is in use at the onset.
   */
  private static Optional<List<Satellite>> worst(List<Moment> watch) {
    return watch.stream()
        .map(Moment::worst)
        .filter(Objects::nonNull)
        .filter(worst -> watch.get(0).used.contains(worst.satellites().get(0)))
        .max(Comparator.comparingDouble(WorstSatellites::ratioPerMeter))
        .map(WorstSatellites::satellites);
  }

  /**
   * The satellites of one epoch on which a common bias does most harm.
   *
   * @param satellites three: the worst alone, then each time the one that adds most to the error
   * @param ratioPerMeter the error over its level, for each metre of bias on the first
   */
  private record WorstSatellites(List<Satellite> satellites, double ratioPerMeter) {
    private static final int COUNT = 3;

    /** The report must be available, on the satellites {@code used}. */
    static WorstSatellites of(StationReport report, List<Satellite> used) {
      List<Satellite> chosen = new ArrayList<>();
      while (chosen.size() < COUNT) {
        Satellite worst = null;
        double worstRatio = -1;
        for (Satellite candidate : used) {
          double ratio =
              chosen.contains(candidate)
                  ? -1
                  : ratioPerMeter(report, one -> one.equals(candidate) || chosen.contains(one));
          if (ratio > worstRatio) {
            worst = candidate;
            worstRatio = ratio;
          }
        }
        chosen.add(Objects.requireNonNull(worst));
      }
      return new WorstSatellites(chosen, ratioPerMeter(report, chosen.get(0)::equals));
    }

    private static double ratioPerMeter(StationReport report, Predicate<Satellite> biased) {
      PositionError error =
          ReplayedEpoch.stationError(report, (one, code) -> biased.test(one.satellite()) ? 1 : 0);
      return new ReplayedEpoch(report, null, error, List.of()).errorRatio();
    }
  }
}
