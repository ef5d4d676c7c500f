package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Geometry;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorKind;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.SatelliteState;
import dev.sigmawatch.monitor.StationFacts;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.TestedSample;
import dev.sigmawatch.replay.ReplayedEpoch;
import dev.sigmawatch.replay.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Collects a run over time, and draws its CUSUMs, protection levels, availability and Stanford
 * diagrams.
 */
public final class RunFigures implements Consumer<StationReport> {
  /** Beyond this, neighbouring rows are merged, each keeping its worst. */
  private static final int MAX_ROWS = 40_000;

  /** A satellite's trace breaks where it went unsampled for this many periods. */
  private static final int BREAK_PERIODS = 4;

  /** CUSUM axes end at this many thresholds, so that one gross fault does not flatten the rest. */
  private static final double CEILING = 1.5;

  private final Map<Satellite, List<Sum>> sums = new TreeMap<>();
  private List<Row> rows = new ArrayList<>();
  private List<Satellite> latched = List.of();
  private long epochs;
  private int epochsPerRow = 1;

  private record Sum(double time, double value) {}

  /** A position error with the level that protected it. Both are NaN while unavailable. */
  private record Bound(double errorMeters, double levelMeters) {
    Bound worse(Bound other) {
      return Double.isNaN(levelMeters)
              || other.errorMeters / other.levelMeters > errorMeters / levelMeters
          ? other
          : this;
    }
  }

  private record Row(
      double time,
      Bound vertical,
      Bound horizontal,
      double availability,
      double used,
      double stationSum,
      double fastSum) {
    Row merged(Row next, double nextShare) {
      return new Row(
          time,
          vertical.worse(next.vertical),
          horizontal.worse(next.horizontal),
          availability + nextShare * (next.availability - availability),
          Math.min(used, next.used),
          Math.max(stationSum, next.stationSum),
          Math.max(fastSum, next.fastSum));
    }
  }

  @Override
  public void accept(StationReport report) {
    add(ReplayedEpoch.asMeasured(report));
  }

  void add(ReplayedEpoch epoch) {
    StationReport report = epoch.report();
    GpsTime time = Objects.requireNonNull(report.time());
    if (!time.isDated()) {
      return;
    }
    for (TestedSample sample : report.samples()) {
      addSum(
          sample,
          report.facts().integrityCase().samplePeriodSeconds(),
          report.facts().integrityCase().threshold());
    }
    latched = report.alarms();
    Row row = row(epoch, Axis.valueOf(time));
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

  private void addSum(TestedSample sample, double periodSeconds, double threshold) {
    List<Sum> trace = sums.computeIfAbsent(sample.satellite(), unused -> new ArrayList<>());
    double time = Axis.valueOf(sample.time());
    if (!trace.isEmpty()
        && time - trace.get(trace.size() - 1).time > BREAK_PERIODS * periodSeconds) {
      trace.add(new Sum(time - periodSeconds, Double.NaN));
    }
    // A latched sum stands still, and a level line would only hide the other traces.
    boolean frozen = latched.contains(sample.satellite()) && sample.cusum() > threshold;
    trace.add(new Sum(time, frozen ? Double.NaN : sample.cusum()));
  }

  private static Row row(ReplayedEpoch epoch, double time) {
    StationReport report = epoch.report();
    ProtectionLevels levels = report.levels();
    Geometry.PositionError error = epoch.error();
    Bound none = new Bound(Double.NaN, Double.NaN);
    return new Row(
        time,
        levels == null || error == null
            ? none
            : new Bound(error.verticalMeters(), levels.verticalMeters()),
        levels == null || error == null
            ? none
            : new Bound(error.horizontalMeters(), levels.horizontalMeters()),
        report.available() ? 100 : 0,
        (double)
            report.satellites().stream().filter(one -> one.state() == SatelliteState.OK).count(),
        report.stationAlarm() ? Double.NaN : report.facts().stationCusum(),
        report.satellites().stream()
            .mapToDouble(SatelliteReport::fastCusum)
            .filter(Double::isFinite)
            .max()
            .orElse(Double.NaN));
  }

  void addTo(HtmlReport report, Tally tally) {
    if (tally.samples() == 0) {
      return;
    }
    StationFacts facts = tally.last().facts();
    report.heading("Monitors").figures(varianceSums(tally));
    if (!Double.isNaN(facts.stationThreshold())) {
      report.figures(
          marked(sumChart("Station monitor", facts.stationThreshold()), tally, MonitorKind.STATION)
              .line(
                  "Pooled sum",
                  column(Row::time),
                  column(row -> Math.min(row.stationSum, CEILING * facts.stationThreshold()))));
    }
    if (!Double.isNaN(facts.fastThreshold())) {
      report.figures(
          marked(sumChart("Fast monitor", facts.fastThreshold()), tally, MonitorKind.FAST)
              .line(
                  "Highest satellite",
                  column(Row::time),
                  column(row -> Math.min(row.fastSum, CEILING * facts.fastThreshold()))));
    }
    report.heading("Protection levels and availability");
    if (tally.availability() > 0) {
      report.figures(levels(tally));
    }
    report.figures(
        new Chart("Availability", Axis.time(), Axis.linear("Available (%)").from(0).to(105))
            .line("Available", column(Row::time), column(Row::availability)),
        new Chart("Satellites used", Axis.time(), Axis.linear("Satellites (count)").from(0))
            .line("In state ok", column(Row::time), column(Row::used)));
    if (tally.availability() > 0) {
      report
          .heading("Stanford diagrams")
          .paragraph(
              "Each point is an epoch: the position error that its measured noise causes, against its protection level. A point below the diagonal would be misleading information.")
          .figures(
              stanford("Vertical", Row::vertical, tally.verticalLevels().quantileMeters(1)),
              stanford("Horizontal", Row::horizontal, tally.horizontalLevels().quantileMeters(1)));
    }
  }

  private Chart varianceSums(Tally tally) {
    double threshold = tally.last().facts().integrityCase().threshold();
    Chart chart = sumChart("Variance monitor, one trace for each satellite", threshold);
    sums.forEach(
        (satellite, trace) -> {
          double[] times = trace.stream().mapToDouble(Sum::time).toArray();
          double[] values =
              trace.stream().mapToDouble(sum -> Math.min(sum.value, CEILING * threshold)).toArray();
          if (trace.stream().anyMatch(sum -> sum.value > threshold)) {
            chart.line("Satellites that alarmed", times, values);
          } else {
            chart.faint("Quiet satellites", times, values);
          }
        });
    return marked(chart, tally, MonitorKind.VARIANCE);
  }

  private static Chart sumChart(String title, double threshold) {
    // A label on the line would stand just where the alarms are marked.
    return new Chart(
            Text.format("%s (dashed: the threshold, %.0f)", title, threshold),
            Axis.time(),
            Axis.linear("CUSUM (sigmas squared)").from(0))
        .horizontal("", threshold);
  }

  private static Chart marked(Chart chart, Tally tally, MonitorKind monitor) {
    List<MonitorEvent> raised =
        tally.events().stream()
            .filter(event -> event.monitor() == monitor && event.type() != MonitorEvent.Type.CLEAR)
            .toList();
    if (raised.isEmpty()) {
      return chart;
    }
    return chart.marks(
        raised.get(0).type() == MonitorEvent.Type.ALARM ? "Alarm" : "Warning",
        raised.stream().mapToDouble(event -> Axis.valueOf(event.time())).toArray(),
        raised.stream()
            .mapToDouble(event -> Math.min(event.statistic(), CEILING * event.threshold()))
            .toArray());
  }

  private Chart levels(Tally tally) {
    boolean spiky =
        tally.verticalLevels().quantileMeters(1) > 10 * tally.verticalLevels().quantileMeters(0.5);
    Chart chart =
        new Chart(
                "Protection levels",
                Axis.time(),
                spiky ? Axis.log("Level (m)") : Axis.linear("Level (m)").from(0))
            .line("VPL", column(Row::time), column(row -> row.vertical.levelMeters))
            .line("HPL", column(Row::time), column(row -> row.horizontal.levelMeters));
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

  private Chart stanford(String axis, Function<Row, Bound> bound, double highestMeters) {
    List<Bound> bounds =
        rows.stream().map(bound).filter(one -> !Double.isNaN(one.levelMeters)).toList();
    double[] diagonal = {0.01, highestMeters};
    return new Chart(
            axis, Axis.log(axis + " error (m)").from(diagonal[0]), Axis.log("Protection level (m)"))
        .points(
            "Epochs",
            bounds.stream().mapToDouble(one -> Math.max(diagonal[0], one.errorMeters)).toArray(),
            bounds.stream().mapToDouble(Bound::levelMeters).toArray())
        .dashed("Error equals level", diagonal, diagonal);
  }

  private double[] column(ToDoubleFunction<Row> value) {
    return rows.stream().mapToDouble(value).toArray();
  }
}
