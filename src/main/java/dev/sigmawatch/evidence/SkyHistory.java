package dev.sigmawatch.evidence;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.DetectorInputs;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * A station's last hours, kept in case of an alarm: the last epochs one by one, and before them
 * snapshots some time apart. The station's thread owns it.
 */
public final class SkyHistory {

  static final int SPAN_SECONDS = 3 * 3600;

  /** Of about 1.5 kB each, for all stations together: some 10 MB. */
  private static final int SNAPSHOT_BUDGET = 7200;

  private static final int MOST_SNAPSHOTS = 240;
  private static final int FEWEST_SNAPSHOTS = 10;

  /** A smaller share has no room for single epochs. */
  private static final int FEWEST_WITH_EPOCHS = 25;

  private final int maxEpochs;
  private final int maxSpaced;
  private final Deque<SkySnapshot> epochs = new ArrayDeque<>();
  private final Deque<SkySnapshot> spaced = new ArrayDeque<>();

  /** The index of the satellite in each row of the latest report. */
  private char[] satellites = new char[0];

  /** Of value over sigma since the last spaced snapshot, by row and then by column. */
  private float[] sumsOfSquares = new float[0];

  private char[] counts = new char[0];
  private int columns;

  /** The more stations share the process, the coarser each one's history. */
  public SkyHistory(int stations) {
    int share = Math.max(FEWEST_SNAPSHOTS, Math.min(MOST_SNAPSHOTS, SNAPSHOT_BUDGET / stations));
    maxEpochs = share >= FEWEST_WITH_EPOCHS ? share / 4 : 0;
    maxSpaced = share - maxEpochs;
  }

  /** Takes a new epoch. */
  public void add(DetectorInputs inputs) {
    GpsTime time = Objects.requireNonNull(inputs.report().time());
    columns = inputs.columns().size();
    alignRows(inputs.report().satellites());
    for (int row = 0; row < satellites.length; row++) {
      for (int column = 0, at = row * columns; column < columns; column++, at++) {
        double ratio = ratioAtEpoch(inputs, row, column);
        if (Double.isFinite(ratio) && counts[at] < Character.MAX_VALUE) {
          sumsOfSquares[at] += (float) (ratio * ratio);
          counts[at]++;
        }
      }
    }
    if (maxEpochs > 0) {
      keep(
          epochs,
          maxEpochs,
          new SkySnapshot(inputs, (row, column) -> ratioAtEpoch(inputs, row, column)));
    }
    if (spaced.isEmpty()
        || Math.abs(time.secondsSince(spaced.getLast().time())) * maxSpaced >= SPAN_SECONDS) {
      keep(spaced, maxSpaced, new SkySnapshot(inputs, this::ratioSinceSpaced));
      Arrays.fill(sumsOfSquares, 0);
      Arrays.fill(counts, (char) 0);
    }
  }

  /** Moves the sums to the satellites' new rows after one has risen or set. */
  private void alignRows(List<SatelliteReport> inView) {
    boolean same = inView.size() == satellites.length;
    for (int row = 0; same && row < satellites.length; row++) {
      same = inView.get(row).satellite().index() == satellites[row];
    }
    if (same) {
      return;
    }
    char[] rows = new char[inView.size()];
    float[] movedSums = new float[rows.length * columns];
    char[] movedCounts = new char[rows.length * columns];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = (char) inView.get(row).satellite().index();
      for (int old = 0; old < satellites.length; old++) {
        if (satellites[old] == rows[row]) {
          System.arraycopy(sumsOfSquares, old * columns, movedSums, row * columns, columns);
          System.arraycopy(counts, old * columns, movedCounts, row * columns, columns);
        }
      }
    }
    satellites = rows;
    sumsOfSquares = movedSums;
    counts = movedCounts;
  }

  /**
   * The evidence for an alarm of the epoch that was added last. It is put together when it is asked
   * for, which any thread may do.
   */
  public Supplier<Evidence> evidence(
      MonitorEvent alarm, DetectorInputs inputs, Supplier<Map<String, String>> origin) {
    List<SkySnapshot> earlier = List.copyOf(spaced);
    // Without single epochs, a sudden fault would vanish in the RMS of many minutes.
    List<SkySnapshot> latest =
        maxEpochs > 0
            ? List.copyOf(epochs)
            : List.of(new SkySnapshot(inputs, (row, column) -> largerRatio(inputs, row, column)));
    List<DetectorInputs.Column> detectors = inputs.columns();
    return () -> new EvidenceBuilder(alarm, detectors, earlier, latest).build(origin.get());
  }

  private static void keep(Deque<SkySnapshot> snapshots, int most, SkySnapshot newest) {
    if (snapshots.size() == most) {
      snapshots.removeFirst();
    }
    snapshots.addLast(newest);
  }

  private static double ratioAtEpoch(DetectorInputs inputs, int row, int column) {
    double meters = inputs.meters(row, column);
    return Double.isNaN(meters) ? Double.NaN : Math.abs(meters) / inputs.sigmaMeters(row, column);
  }

  private double ratioSinceSpaced(int row, int column) {
    return Math.sqrt(sumsOfSquares[row * columns + column] / counts[row * columns + column]);
  }

  private double largerRatio(DetectorInputs inputs, int row, int column) {
    double now = ratioAtEpoch(inputs, row, column);
    double since = ratioSinceSpaced(row, column);
    return Double.isNaN(now) || since > now ? since : now;
  }
}
