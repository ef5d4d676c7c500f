package dev.sigmawatch.evidence;

import dev.sigmawatch.evidence.SkySnapshot.Column;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.Reading;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A station's last hours, kept in case of an alarm: the last epochs one by one, and before them
 * snapshots some time apart. The station's thread owns it.
 */
public final class SkyHistory {
  static final int SPAN_SECONDS = 3 * 3600;

  /** Of about 1.4 kB each, for all stations together: some 10 MB. */
  private static final int SNAPSHOT_BUDGET = 7200;

  private static final int MOST_SNAPSHOTS = 240;
  private static final int FEWEST_SNAPSHOTS = 12;

  private final int maxEpochs;
  private final int maxSpaced;
  private final Deque<SkySnapshot> epochs = new ArrayDeque<>();
  private final Deque<SkySnapshot> spaced = new ArrayDeque<>();

  /** Of noise over nominal sigma since the last spaced snapshot, by satellite index. */
  private final float[] sumsOfSquares = new float[Satellite.COUNT];

  private final char[] counts = new char[Satellite.COUNT];
  private List<String> detectors = List.of();

  /** The more stations share the process, the coarser each one's history. */
  public SkyHistory(int stations) {
    int share = Math.max(FEWEST_SNAPSHOTS, Math.min(MOST_SNAPSHOTS, SNAPSHOT_BUDGET / stations));
    maxEpochs = share > 2 * FEWEST_SNAPSHOTS ? share / 4 : 0;
    maxSpaced = share - maxEpochs;
  }

  /** Takes the report of a new epoch. */
  public void add(StationReport report) {
    GpsTime time = Objects.requireNonNull(report.time());
    List<SatelliteReport> satellites = report.satellites();
    for (int i = 0; i < satellites.size(); i++) {
      double ratio = ratioAtEpoch(satellites.get(i));
      int index = satellites.get(i).satellite().index();
      if (!Double.isNaN(ratio) && counts[index] < Character.MAX_VALUE) {
        sumsOfSquares[index] += (float) (ratio * ratio);
        counts[index]++;
      }
    }
    if (maxEpochs > 0) {
      keep(epochs, maxEpochs, snapshot(report, SkyHistory::ratioAtEpoch));
    }
    if (spaced.isEmpty()
        || Math.abs(time.secondsSince(spaced.getLast().time())) * maxSpaced >= SPAN_SECONDS) {
      keep(spaced, maxSpaced, snapshot(report, this::ratioSinceSpaced));
      Arrays.fill(sumsOfSquares, 0);
      Arrays.fill(counts, (char) 0);
    }
  }

  /**
   * The evidence for an alarm of the report that was added last. It is put together when it is
   * asked for, which any thread may do.
   */
  public Supplier<Evidence> evidence(MonitorEvent alarm, StationReport report) {
    List<SkySnapshot> all = new ArrayList<>(spaced);
    all.addAll(epochs);
    if (epochs.isEmpty() && !spaced.getLast().time().equals(report.time())) {
      all.add(snapshot(report, this::ratioSinceSpaced));
    }
    return () -> new EvidenceBuilder(alarm, all).build();
  }

  private SkySnapshot snapshot(StationReport report, ToDoubleFunction<SatelliteReport> ratio) {
    List<Reading> readings =
        report.satellites().isEmpty() ? List.of() : report.satellites().get(0).readings();
    if (readings.size() != detectors.size()) {
      detectors = readings.stream().map(reading -> reading.kind().name()).toList();
    }
    return new SkySnapshot(Objects.requireNonNull(report.time()), report, detectors, ratio);
  }

  private static void keep(Deque<SkySnapshot> snapshots, int most, SkySnapshot newest) {
    if (snapshots.size() == most) {
      snapshots.removeFirst();
    }
    snapshots.addLast(newest);
  }

  private static double ratioAtEpoch(SatelliteReport satellite) {
    NoiseReading noise = satellite.noise();
    return noise == null
        ? Double.NaN
        : Math.abs(noise.noiseMeters()) / satellite.sigmaNominalMeters();
  }

  private double ratioSinceSpaced(SatelliteReport satellite) {
    int index = satellite.satellite().index();
    return Math.sqrt(sumsOfSquares[index] / counts[index]);
  }

  /** Picks one alarm's evidence out of a station's snapshots. */
  private static final class EvidenceBuilder {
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
          || (seconds <= LONGEST_RUN_UP_SECONDS
              && row.statistic() > CALM_SHARE * alarm.threshold());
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
}
