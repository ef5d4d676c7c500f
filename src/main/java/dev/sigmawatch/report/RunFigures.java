package dev.sigmawatch.report;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.integrity.Protection.PositionError;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.replay.ElapsedTime;
import dev.sigmawatch.replay.ReplayedEpoch;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.simulation.Fault;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Collects a run over time, and draws its CUSUMs, protection levels, availability and Stanford
 * diagrams.
 */
public final class RunFigures implements Consumer<StationReport> {
  /** With more epochs than this, neighbouring rows are merged and keep their worst values. */
  private static final int MAX_ROWS = 40_000;

  private final ElapsedTime elapsed = new ElapsedTime();
  private final MonitorFigures monitors = new MonitorFigures();
  private List<Row> rows = new ArrayList<>();

  private long epochs;
  private int epochsPerRow = 1;

  /**
   * One point in time. {@code statistics} has each detector's highest value over the satellites.
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Row(
      double seconds,
      BoundedError vertical,
      BoundedError horizontal,
      double availability,
      double used,
      double withheld,
      double[] statistics,
      List<ApproachFigures.Point> approaches) {
    Row merged(Row next, double nextShare) {
      double[] highest = new double[statistics.length];
      Arrays.setAll(highest, i -> higher(statistics[i], next.statistics[i]));
      return new Row(
          seconds,
          vertical.worse(next.vertical),
          horizontal.worse(next.horizontal),
          availability + nextShare * (next.availability - availability),
          Math.min(used, next.used),
          Math.max(withheld, next.withheld),
          highest,
          IntStream.range(0, approaches.size())
              .mapToObj(i -> approaches.get(i).merged(next.approaches.get(i)))
              .toList());
    }
  }

  @Override
  public void accept(StationReport report) {
    add(ReplayedEpoch.asMeasured(report));
  }

  void add(ReplayedEpoch epoch) {
    StationReport report = epoch.report();
    double seconds = elapsed.advance(Objects.requireNonNull(report.time()));
    monitors.add(report, seconds);
    Row row = row(epoch, seconds);
    long place = epochs++ % epochsPerRow;
    if (place > 0) {
      rows.set(rows.size() - 1, rows.get(rows.size() - 1).merged(row, 1.0 / (place + 1)));
      return;
    }
    if (rows.size() == MAX_ROWS) {
      List<Row> halved = new ArrayList<>();
      for (int i = 0; i < MAX_ROWS; i += 2) {
        halved.add(rows.get(i).merged(rows.get(i + 1), 0.5));
      }
      rows = halved;
      epochsPerRow *= 2;
    }
    rows.add(row);
  }

  private static Row row(ReplayedEpoch epoch, double seconds) {
    StationReport report = epoch.report();
    ProtectionLevels levels = report.levels();
    PositionError error = epoch.error();
    BoundedError none = new BoundedError(Double.NaN, Double.NaN);
    return new Row(
        seconds,
        levels == null || error == null
            ? none
            : new BoundedError(error.verticalMeters(), levels.verticalMeters()),
        levels == null || error == null
            ? none
            : new BoundedError(error.sidewaysMeters(), levels.horizontalMeters()),
        report.available() ? 100 : 0,
        count(report, SatelliteState.OK),
        count(report, SatelliteState.WITHHELD),
        statistics(report),
        epoch.approachErrors().stream().map(ApproachFigures.Point::of).toList());
  }

  private static double count(StationReport report, SatelliteState state) {
    return (double) report.satellites().stream().filter(one -> one.state() == state).count();
  }

  /** For each detector, the station's statistic or the highest of any satellite. */
  private static double[] statistics(StationReport report) {
    List<Reading> detectors = report.facts().readings();
    double[] highest = new double[detectors.size()];
    // A latched CUSUM of the station is constant, so it is not drawn.
    Arrays.setAll(highest, i -> report.stationAlarm() ? Double.NaN : detectors.get(i).statistic());
    for (SatelliteReport satellite : report.satellites()) {
      // A satellite's readings are in the order of the station's.
      int place = 0;
      for (Reading reading : satellite.readings()) {
        while (!detectors.get(place).kind().name().equals(reading.kind().name())) {
          place++;
        }
        highest[place] = higher(highest[place], reading.statistic());
      }
    }
    return highest;
  }

  /** The higher of two values, ignoring NaN. */
  private static double higher(double one, double other) {
    return Double.isNaN(one) || other > one ? other : one;
  }

  /** {@code faults} are those that were injected. */
  void addTo(Section page, Tally tally, List<Fault> faults) {
    GpsTime first = elapsed.first();
    if (first == null || tally.samples() == 0) {
      return;
    }
    // Time tags can jump back, so the first and last epochs need not be the ends.
    DoubleSummaryStatistics span = rows.stream().mapToDouble(Row::seconds).summaryStatistics();
    Timeline timeline =
        new Timeline(first, span.getMin(), Math.max(span.getMax(), elapsed.seconds()), faults);
    double[] times = timeline.at(rows.stream().mapToDouble(Row::seconds));
    monitors.addTo(
        page,
        timeline,
        tally.last().facts().readings(),
        times,
        detector -> column(row -> row.statistics[detector]));
    page.heading("Protection levels and availability");
    if (tally.availability() > 0) {
      page.figures(levels(tally, timeline, times));
    }
    page.figures(
        timeline
            .chart("Availability", Axis.linear("Available (%)").from(0).to(105))
            .line("Available", times, column(Row::availability)),
        timeline
            .chart("Satellites used", Axis.linear("Satellites (count)").from(0))
            .line("In state ok", times, column(Row::used))
            .line("Withheld", times, column(Row::withheld)));
    if (tally.availability() > 0) {
      String error =
          faults.isEmpty()
              ? "the position error that its measured noise causes"
              : "its true position error, from the recording's noise and the injected faults";
      page.heading("Stanford diagrams")
          .paragraph(
              "Each point is an epoch: "
                  + error
                  + ", against its protection level. One below the diagonal is misleading information, and is marked with a cross.")
          .figures(
              BoundedError.stanford(
                  "Vertical", rows.stream().map(Row::vertical).toList(), tally.verticalLevels()),
              BoundedError.stanford(
                  "Horizontal",
                  rows.stream().map(Row::horizontal).toList(),
                  tally.horizontalLevels()));
    }
    for (int i = 0; i < tally.approaches().size(); i++) {
      int index = i;
      ApproachFigures.addTo(
          page,
          tally.approaches().get(i),
          timeline,
          times,
          rows.stream().map(row -> row.approaches.get(index)).toList());
    }
  }

  private Chart levels(Tally tally, Timeline timeline, double[] times) {
    boolean spiky =
        tally.verticalLevels().quantileMeters(1) > 10 * tally.verticalLevels().quantileMeters(0.5);
    Chart chart =
        timeline
            .chart(
                "Protection levels",
                spiky ? Axis.log("Level (m)") : Axis.linear("Level (m)").from(0))
            .line("VPL", times, column(row -> row.vertical.levelMeters()))
            .line("HPL", times, column(row -> row.horizontal.levelMeters()));
    limit(
        chart,
        "Vertical alert limit",
        tally.last().facts().integrityCase().integrity().verticalAlertLimitMeters());
    limit(
        chart,
        "Horizontal alert limit",
        tally.last().facts().integrityCase().integrity().horizontalAlertLimitMeters());
    return chart;
  }

  private static void limit(Chart chart, String name, @Nullable Double meters) {
    if (meters != null) {
      chart.horizontal(name, meters);
    }
  }

  private double[] column(ToDoubleFunction<Row> value) {
    return rows.stream().mapToDouble(value).toArray();
  }
}
