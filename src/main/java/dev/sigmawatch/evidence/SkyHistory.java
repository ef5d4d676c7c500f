package dev.sigmawatch.evidence;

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
}
