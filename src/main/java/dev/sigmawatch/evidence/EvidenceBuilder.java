package dev.sigmawatch.evidence;

import dev.sigmawatch.evidence.SkySnapshot.Column;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks one alarm's evidence out of a station's snapshots. */
final class EvidenceBuilder {
  /** The run-up begins when the statistic was last under this share of its threshold. */
  private static final double CALM_SHARE = 0.25;

  /** One sample can raise an alarm, and one epoch says too little about the other satellites. */
  private static final int SHORTEST_RUN_UP_SECONDS = 60;

  private static final int LONGEST_RUN_UP_SECONDS = 1800;

  private final MonitorEvent alarm;
  private final @Nullable Satellite satellite;

  /** In the order of time, each earlier than the next, and the alarm's last. */
  private final List<SkySnapshot> snapshots = new ArrayList<>();

  /**
   * @param kept in the order of their taking, which ends with the alarm's epoch
   */
  EvidenceBuilder(MonitorEvent alarm, List<SkySnapshot> kept) {
    this.alarm = alarm;
    satellite = alarm.satellite();
    // Going back from the alarm drops what overlaps, and what came before a step back in time.
    for (int i = kept.size() - 1; i >= 0; i--) {
      GpsTime time = kept.get(i).time();
      if (snapshots.isEmpty()
          || (time.compareTo(snapshots.get(0).time()) < 0
              && alarm.time().secondsSince(time) <= SkyHistory.SPAN_SECONDS)) {
        snapshots.add(0, kept.get(i));
      }
    }
  }

  Evidence build() {
    SkySnapshot last = snapshots.get(snapshots.size() - 1);
    List<Evidence.Row> rows =
        snapshots.stream()
            .dropWhile(
                snapshot ->
                    snapshot != last && satellite != null && snapshot.placeOf(satellite) < 0)
            .map(
                snapshot ->
                    row(
                        snapshot,
                        snapshot == last ? alarm.statistic() : snapshot.statistic(alarm.key())))
            .toList();
    int runUpRows = 1;
    while (runUpRows < rows.size() && isRunUp(rows.get(rows.size() - 1 - runUpRows))) {
      runUpRows++;
    }
    List<SkySnapshot> runUp = snapshots.subList(snapshots.size() - runUpRows, snapshots.size());
    return new Evidence(
        alarm,
        rows,
        runUpRows,
        last.placesOfOthers(satellite).mapToObj(place -> other(last, place, runUp)).toList());
  }

  private boolean isRunUp(Evidence.Row row) {
    double seconds = alarm.time().secondsSince(row.time());
    return seconds < SHORTEST_RUN_UP_SECONDS
        || (seconds <= LONGEST_RUN_UP_SECONDS && row.statistic() > CALM_SHARE * alarm.threshold());
  }

  private Evidence.Row row(SkySnapshot snapshot, double statistic) {
    int place = snapshot.placeOf(satellite);
    return new Evidence.Row(
        snapshot.time(),
        snapshot.get(place, Column.ELEVATION_DEG),
        snapshot.get(place, Column.AZIMUTH_DEG),
        snapshot.get(place, Column.CN0_DBHZ),
        snapshot.get(place, Column.SECOND_CN0_DBHZ),
        snapshot.get(place, Column.NOISE_M),
        snapshot.get(place, Column.SIGMA_M),
        snapshot.get(place, Column.NOISE_RATIO),
        statistic,
        medianOfOthers(snapshot, Column.NOISE_RATIO),
        medianOfOthers(snapshot, Column.CN0_DBHZ));
  }

  private double medianOfOthers(SkySnapshot snapshot, Column column) {
    return Summaries.median(
        snapshot.placesOfOthers(satellite).mapToDouble(place -> snapshot.get(place, column)));
  }

  private static Evidence.Other other(SkySnapshot last, int place, List<SkySnapshot> runUp) {
    Satellite other = last.satellite(place);
    return new Evidence.Other(
        other,
        last.state(place).wireName(),
        last.get(place, Column.ELEVATION_DEG),
        last.get(place, Column.AZIMUTH_DEG),
        last.get(place, Column.CN0_DBHZ),
        Summaries.rms(
            runUp.stream()
                .mapToDouble(
                    snapshot -> snapshot.get(snapshot.placeOf(other), Column.NOISE_RATIO))));
  }
}
