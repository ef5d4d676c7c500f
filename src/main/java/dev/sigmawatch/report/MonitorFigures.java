package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorKind;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.TestedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Collects each satellite's CUSUM and the alarms, and draws a monitor's sums with their marks. */
final class MonitorFigures {
  /** A satellite's trace breaks where it went unsampled for this many periods. */
  private static final int BREAK_PERIODS = 4;

  /** Sums are drawn up to this many thresholds, so that a gross fault does not flatten the rest. */
  private static final double CEILING = 1.5;

  private record Sum(double seconds, double value) {}

  private record Raised(double seconds, MonitorEvent event) {}

  private final Map<Satellite, List<Sum>> sums = new TreeMap<>();
  private final List<Raised> raised = new ArrayList<>();
  private List<Satellite> latched = List.of();

  /** {@code seconds} counts from the first epoch. */
  void add(StationReport report, double seconds) {
    for (TestedSample sample : report.samples()) {
      addSum(sample, seconds, report.facts().integrityCase());
    }
    for (MonitorEvent event : report.events()) {
      if (event.type() != MonitorEvent.Type.CLEAR) {
        raised.add(new Raised(seconds, event));
      }
    }
    latched = report.alarms();
  }

  private void addSum(TestedSample sample, double seconds, IntegrityCase design) {
    List<Sum> trace = sums.computeIfAbsent(sample.satellite(), unused -> new ArrayList<>());
    double periodSeconds = design.samplePeriodSeconds();
    if (!trace.isEmpty()
        && seconds - trace.get(trace.size() - 1).seconds > BREAK_PERIODS * periodSeconds) {
      trace.add(new Sum(seconds - periodSeconds, Double.NaN));
    }
    // A latched sum stands still, and a level line would only hide the other traces.
    boolean still = latched.contains(sample.satellite()) && sample.cusum() > design.threshold();
    trace.add(new Sum(seconds, still ? Double.NaN : sample.cusum()));
  }

  Chart variance(Timeline timeline, double threshold) {
    double highest =
        highest(sums.values().stream().flatMap(List::stream).mapToDouble(Sum::value).toArray());
    Chart chart =
        empty(
            timeline,
            "Variance monitor, one trace for each satellite",
            MonitorKind.VARIANCE,
            threshold,
            highest);
    sums.forEach(
        (satellite, trace) -> {
          double[] times = timeline.at(trace.stream().mapToDouble(Sum::seconds));
          double[] values = capped(trace.stream().mapToDouble(Sum::value).toArray(), threshold);
          if (raised.stream().anyMatch(one -> satellite.equals(one.event.satellite()))) {
            chart.line(satellite.toString(), times, values);
          } else {
            chart.faint("Quiet satellites", satellite.toString(), times, values);
          }
        });
    return marked(chart, timeline, MonitorKind.VARIANCE, threshold);
  }

  /** The chart of a monitor that has one sum. */
  Chart single(
      Timeline timeline,
      String title,
      MonitorKind monitor,
      double threshold,
      double[] times,
      double[] values) {
    Chart chart = empty(timeline, title, monitor, threshold, highest(values));
    return marked(
        chart.line("Sum", times, capped(values, threshold)), timeline, monitor, threshold);
  }

  private Chart empty(
      Timeline timeline, String title, MonitorKind monitor, double threshold, double highestSum) {
    double highest =
        Math.max(
            highestSum,
            highest(of(monitor).stream().mapToDouble(one -> one.event.statistic()).toArray()));
    String cap =
        highest > CEILING * threshold
            ? Text.format("; capped at %.0f, the highest was %.1f", CEILING * threshold, highest)
            : "";
    // The title names the threshold: a label on the line would stand where the alarms are marked.
    return timeline
        .chart(
            Text.format("%s (dashed: the threshold, %.0f%s)", title, threshold, cap),
            Axis.linear("CUSUM (sigmas squared)").from(0))
        .horizontal("", threshold);
  }

  private Chart marked(Chart chart, Timeline timeline, MonitorKind monitor, double threshold) {
    List<Raised> own = of(monitor);
    if (own.isEmpty()) {
      return chart;
    }
    return chart.marks(
        own.get(0).event.type() == MonitorEvent.Type.ALARM ? "Alarm" : "Warning",
        timeline.at(own.stream().mapToDouble(Raised::seconds)),
        capped(own.stream().mapToDouble(one -> one.event.statistic()).toArray(), threshold),
        own.stream()
            .map(one -> Text.format("%s %.1f", subject(one.event), one.event.statistic()))
            .toList());
  }

  static String subject(MonitorEvent event) {
    return event.satellite() == null ? "station" : event.satellite().toString();
  }

  private List<Raised> of(MonitorKind monitor) {
    return raised.stream().filter(one -> one.event.monitor() == monitor).toList();
  }

  private static double highest(double[] values) {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value)).max().orElse(0);
  }

  private static double[] capped(double[] values, double threshold) {
    return Arrays.stream(values).map(value -> Math.min(value, CEILING * threshold)).toArray();
  }
}
