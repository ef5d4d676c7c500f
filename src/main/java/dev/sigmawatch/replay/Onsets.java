package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.SatelliteState;
import dev.sigmawatch.monitor.StationReport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Notes when a station was available and on which satellites, and picks where faults start. */
final class Onsets {
  /** Finer than a sample period, so that onsets fall anywhere between samples. */
  private static final double SPACING_SECONDS = 29.5;

  /** A victim must be in use for this share of the watch, if there is such a satellite. */
  private static final double LASTING_SHARE = 0.5;

  /**
   * The start of a fault.
   *
   * @param victims the satellites in use then, of which there are at least four, in the order in
   *     which to strike them
   */
  record Onset(double seconds, List<Satellite> victims) {}

  private record Moment(double seconds, List<Satellite> used) {}

  private final List<Moment> moments = new ArrayList<>();

  /** {@code seconds} counts from the first epoch. */
  void add(StationReport report, double seconds) {
    if (report.available() && (moments.isEmpty() || seconds >= lastSeconds() + SPACING_SECONDS)) {
      moments.add(
          new Moment(
              seconds,
              report.satellites().stream()
                  .filter(one -> one.state() == SatelliteState.OK)
                  .map(SatelliteReport::satellite)
                  .toList()));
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
   * Up to so many onsets, evenly over the available time that leaves room for the watch. The same
   * data gives the same ones.
   */
  List<Onset> pick(int wanted, double watchSeconds) {
    int room =
        (int) moments.stream().filter(one -> one.seconds + watchSeconds <= lastSeconds()).count();
    int count = Math.min(wanted, room);
    Random random = new Random(1);
    List<Onset> onsets = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int index = (int) ((i + 0.5) * room / count);
      onsets.add(new Onset(moments.get(index).seconds, victims(index, watchSeconds, random)));
    }
    return onsets;
  }

  /** In random order, but those that soon set come last: they would show little. */
  private List<Satellite> victims(int index, double watchSeconds, Random random) {
    Moment start = moments.get(index);
    int[] uses = new int[Satellite.COUNT];
    int end = index;
    for (; end < moments.size() && moments.get(end).seconds < start.seconds + watchSeconds; end++) {
      moments.get(end).used.forEach(satellite -> uses[satellite.index()]++);
    }
    double enough = LASTING_SHARE * (end - index);
    List<Satellite> victims = new ArrayList<>(start.used);
    Collections.shuffle(victims, random);
    victims.sort(Comparator.comparingDouble(one -> -Math.min(enough, uses[one.index()])));
    return victims;
  }
}
