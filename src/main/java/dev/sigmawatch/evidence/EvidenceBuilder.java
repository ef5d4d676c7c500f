package dev.sigmawatch.evidence;

import dev.sigmawatch.evidence.SkySnapshot.Figure;
import dev.sigmawatch.evidence.SkySnapshot.Tested;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.DetectorInputs;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Picks one alarm's evidence out of a station's snapshots. */
final class EvidenceBuilder {

  /** A rise needs a mean squared ratio above this. */
  private static final double FAULTY_SQUARE = 1.5;

  /** In the search for the onset, no ratio counts for more than this or twice the alarm's own. */
  private static final double LARGEST_RATIO = 5;

  /**
   * Where the ratio did not rise, the run-up is the time that the statistic spent above this share
   * of its threshold.
   */
  private static final double CALM_SHARE = 0.25;

  private static final int LONGEST_RUN_UP_SECONDS = 1800;

  private final MonitorEvent alarm;
  private final @Nullable Satellite satellite;
  private final List<DetectorInputs.Column> columns;
  private final int own;

  /** In the order of time, and the alarm's last. */
  private final List<SkySnapshot> snapshots = new ArrayList<>();

  /** How many of the last snapshots are consecutive epochs. */
  private final int epochs;

  /** Both lists are in the order in which they were taken. The last epoch is the alarm's. */
  EvidenceBuilder(
      MonitorEvent alarm,
      List<DetectorInputs.Column> columns,
      List<SkySnapshot> spaced,
      List<SkySnapshot> lastEpochs) {
    this.alarm = alarm;
    this.columns = columns;
    satellite = alarm.satellite();
    own =
        IntStream.range(0, columns.size())
            .filter(column -> columns.get(column).monitors().contains(alarm.detector()))
            .findFirst()
            .orElse(0);
    prepend(lastEpochs);
    epochs = snapshots.size();
    prepend(spaced);
    while (satellite != null && snapshots.size() > 1 && !snapshots.get(0).has(satellite)) {
      snapshots.remove(0);
    }
  }

  /** Going back from the alarm drops what overlaps, and what came before a step back in time. */
  private void prepend(List<SkySnapshot> kept) {
    for (int i = kept.size() - 1; i >= 0; i--) {
      GpsTime time = kept.get(i).time();
      if (snapshots.isEmpty()
          || (time.compareTo(snapshots.get(0).time()) < 0
              && alarm.time().secondsSince(time) <= SkyHistory.SPAN_SECONDS)) {
        snapshots.add(0, kept.get(i));
      }
    }
  }

  Evidence build(Map<String, String> origin) {
    List<Evidence.Row> rows = snapshots.stream().map(this::row).toList();
    int onset = onset(rows);
    return new Evidence(
        alarm,
        columns.get(own).quantity(),
        columns.get(own).monitors().contains(alarm.detector()),
        rows,
        rows.size() - onset,
        ratio(satellite, own, onset),
        last().others(satellite).map(other -> other(other, onset)).toList(),
        IntStream.range(0, columns.size()).mapToObj(column -> compare(column, onset)).toList(),
        origin);
  }

  private SkySnapshot last() {
    return snapshots.get(snapshots.size() - 1);
  }

  /** The row from which on a raised variance is most likely. */
  private int onset(List<Evidence.Row> rows) {
    ToDoubleFunction<Evidence.Row> ratio =
        satellite == null ? Evidence.Row::othersRatio : Evidence.Row::ratio;
    double atAlarm = ratio.applyAsDouble(rows.get(rows.size() - 1));
    double cap = 2 * atAlarm > LARGEST_RATIO ? 2 * atAlarm : LARGEST_RATIO;
    int byRatio = -1;
    int byStatistic = rows.size() - 1;
    double squares = 0;
    double seconds = 0;
    double best = 0;
    for (int i = rows.size() - 1;
        i >= 0 && alarm.time().secondsSince(rows.get(i).time()) <= LONGEST_RUN_UP_SECONDS;
        i--) {
      double capped = Math.min(ratio.applyAsDouble(rows.get(i)), cap);
      if (!Double.isNaN(capped)) {
        squares += seconds(i) * capped * capped;
        seconds += seconds(i);
      }
      double variance = squares / seconds;
      double logLikelihood = seconds * (variance - 1 - Math.log(variance));
      if (variance > FAULTY_SQUARE && logLikelihood > best) {
        best = logLikelihood;
        byRatio = i;
      }
      if (byStatistic == i + 1 && rows.get(i).statistic() > CALM_SHARE * alarm.threshold()) {
        byStatistic = i;
      }
    }
    return byRatio >= 0 ? byRatio : byStatistic;
  }

  /** The time that a snapshot stands for. */
  private double seconds(int index) {
    // The first single epoch follows a spaced snapshot, but is as short as the epochs after it.
    int later =
        index == 0 || (epochs > 1 && index == snapshots.size() - epochs) ? index + 1 : index;
    return later == snapshots.size()
        ? 1
        : snapshots.get(later).time().secondsSince(snapshots.get(later - 1).time());
  }

  private Evidence.Row row(SkySnapshot snapshot) {
    double statistic =
        satellite == null
            ? snapshot.stationStatistic(alarm.detector())
            : snapshot.get(satellite, own, Tested.STATISTIC);
    return new Evidence.Row(
        snapshot.time(),
        snapshot.get(satellite, Figure.ELEVATION_DEG),
        snapshot.get(satellite, Figure.AZIMUTH_DEG),
        snapshot.get(satellite, Figure.CN0_DBHZ),
        snapshot.get(satellite, Figure.SECOND_CN0_DBHZ),
        snapshot.get(satellite, own, Tested.METERS),
        snapshot.get(satellite, own, Tested.SIGMA_METERS),
        snapshot.get(satellite, own, Tested.RATIO),
        snapshot == last() ? alarm.statistic() : statistic,
        medianOfOthers(snapshot, other -> snapshot.get(other, own, Tested.RATIO)),
        medianOfOthers(snapshot, other -> snapshot.get(other, Figure.CN0_DBHZ)));
  }

  private double medianOfOthers(SkySnapshot snapshot, ToDoubleFunction<Satellite> figure) {
    return Summaries.median(snapshot.others(satellite).mapToDouble(figure));
  }

  private Evidence.Other other(Satellite other, int onset) {
    SkySnapshot last = last();
    return new Evidence.Other(
        other,
        last.state(other).wireName(),
        last.get(other, Figure.ELEVATION_DEG),
        last.get(other, Figure.AZIMUTH_DEG),
        last.get(other, Figure.CN0_DBHZ),
        ratio(other, own, onset),
        last.get(other, own, Tested.METERS),
        last.get(other, own, Tested.SIGMA_METERS));
  }

  private Evidence.Comparison compare(int column, int onset) {
    double[] changes = changes(satellite, column, onset);
    return new Evidence.Comparison(
        columns.get(column).monitors().get(0),
        columns.get(column).quantity(),
        ratio(satellite, column, onset),
        medianOfOthers(last(), other -> ratio(other, column, onset)),
        Summaries.rms(Arrays.stream(changes)),
        medianOfOthers(last(), other -> Summaries.rms(Arrays.stream(changes(other, column, 0)))),
        changes.length);
  }

  /** The RMS over time, from a snapshot to the alarm. */
  private double ratio(@Nullable Satellite of, int column, int from) {
    double sum = 0;
    double seconds = 0;
    for (int i = from; i < snapshots.size(); i++) {
      double ratio = snapshots.get(i).get(of, column, Tested.RATIO);
      if (!Double.isNaN(ratio)) {
        sum += seconds(i) * ratio * ratio;
        seconds += seconds(i);
      }
    }
    return Math.sqrt(sum / seconds);
  }

  /**
   * The sizes of the changes between consecutive epochs, in sigmas. Of three or more the largest is
   * left out, as it may be the onset of a step.
   */
  private double[] changes(@Nullable Satellite of, int column, int from) {
    double[] sizes =
        IntStream.range(Math.max(from, snapshots.size() - epochs) + 1, snapshots.size())
            .mapToDouble(
                i ->
                    Math.abs(
                            snapshots.get(i).get(of, column, Tested.METERS)
                                - snapshots.get(i - 1).get(of, column, Tested.METERS))
                        / snapshots.get(i).get(of, column, Tested.SIGMA_METERS))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return sizes.length < 3 ? sizes : Arrays.copyOf(sizes, sizes.length - 1);
  }
}
