package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.TestedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** Collects each satellite's CUSUM and the alarms, and draws a chart for each monitor. */
final class MonitorFigures {
  /** A satellite's trace breaks where it went unsampled for this many periods. */
  private static final int BREAK_PERIODS = 4;

  /** Sums are drawn up to this many thresholds, so that a gross fault does not flatten the rest. */
  private static final double CEILING = 1.5;

  private record Sum(double seconds, double value) {}

  private record TimedEvent(double seconds, MonitorEvent event) {}

  private final Map<Satellite, List<Sum>> sums = new TreeMap<>();
  private final List<TimedEvent> raised = new ArrayList<>();
  private List<Satellite> latched = List.of();

  /** {@code seconds} counts from the first epoch. */
  void add(StationReport report, double seconds) {
    for (TestedSample sample : report.samples()) {
      addSum(sample, seconds, report.facts().integrityCase());
    }
    for (MonitorEvent event : report.events()) {
      if (event.type() != MonitorEvent.Type.CLEAR) {
        raised.add(new TimedEvent(seconds, event));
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
    // A latched satellite's CUSUM is constant, and its flat line would hide the other traces.
    boolean frozen = latched.contains(sample.satellite()) && sample.cusum() > design.threshold();
    trace.add(new Sum(seconds, frozen ? Double.NaN : sample.cusum()));
  }

  /**
   * Adds a chart for each detector that ran and publishes a statistic. {@code highest} gives its
   * statistic at the times.
   */
  void addTo(
      Section page,
      Timeline timeline,
      List<Reading> readings,
      double[] times,
      IntFunction<double[]> highest) {
    page.heading("Monitors");
    for (int i = 0; i < readings.size(); i++) {
      Reading reading = readings.get(i);
      double[] values = highest.apply(i);
      if (reading.kind().equals(DetectorKind.VARIANCE)) {
        page.figures(markUncharted(variance(timeline, reading), timeline, readings));
      } else if (reading.kind().statistic() != null
          && Double.isFinite(reading.threshold())
          && Arrays.stream(values).anyMatch(Double::isFinite)) {
        String scope =
            reading.kind().scope() == DetectorKind.Scope.SATELLITE ? ", the highest satellite" : "";
        Chart chart =
            emptyChart(timeline, scope, reading, highest(values))
                .line("Statistic", times, capped(values, reading.threshold()));
        page.figures(withMarks(chart, timeline, reading));
      }
    }
  }

  /** The monitor's name as a title, such as "Fast monitor". */
  static String title(DetectorKind kind) {
    String name = kind.title().replaceFirst("^the ", "");
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  private Chart variance(Timeline timeline, Reading reading) {
    double threshold = reading.threshold();
    double highest =
        highest(sums.values().stream().flatMap(List::stream).mapToDouble(Sum::value).toArray());
    Chart chart = emptyChart(timeline, ", one trace for each satellite", reading, highest);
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
    return withMarks(chart, timeline, reading);
  }

  /** Marks the alarms of checks without a chart along the bottom of this chart. */
  private Chart markUncharted(Chart chart, Timeline timeline, List<Reading> readings) {
    List<TimedEvent> others =
        readings.stream()
            .filter(reading -> reading.kind().statistic() == null)
            .flatMap(reading -> eventsOf(reading).stream())
            .toList();
    return others.isEmpty()
        ? chart
        : chart.marks(
            "Alarm",
            timeline.at(others.stream().mapToDouble(TimedEvent::seconds)),
            new double[others.size()],
            others.stream().map(one -> subject(one.event) + " " + one.event.detector()).toList());
  }

  private Chart emptyChart(Timeline timeline, String scope, Reading monitor, double highestSum) {
    double threshold = monitor.threshold();
    String statistic = monitor.kind().statistic();
    boolean isSum = statistic != null && statistic.contains("cusum");
    double highest =
        Math.max(
            highestSum,
            highest(
                eventsOf(monitor).stream().mapToDouble(one -> one.event.statistic()).toArray()));
    String cap =
        highest > CEILING * threshold
            ? Text.format(
                "; capped at %s, the highest was %.1f",
                Wording.digits(CEILING * threshold, 3), highest)
            : "";
    // The title names the threshold, which leaves the room along its line to the alarms' labels.
    return timeline
        .chart(
            Text.format(
                "%s%s (dashed: the threshold, %s%s)",
                title(monitor.kind()), scope, Wording.digits(threshold, 3), cap),
            Axis.linear(isSum ? "CUSUM (sigmas squared)" : "Statistic").from(0))
        .horizontal("", threshold);
  }

  private Chart withMarks(Chart chart, Timeline timeline, Reading monitor) {
    List<TimedEvent> own = eventsOf(monitor);
    if (own.isEmpty()) {
      return chart;
    }
    return chart.marks(
        own.get(0).event.type() == MonitorEvent.Type.ALARM ? "Alarm" : "Warning",
        timeline.at(own.stream().mapToDouble(TimedEvent::seconds)),
        capped(
            own.stream().mapToDouble(one -> one.event.statistic()).toArray(), monitor.threshold()),
        own.stream()
            .map(one -> Text.format("%s %.1f", subject(one.event), one.event.statistic()))
            .toList());
  }

  static String subject(MonitorEvent event) {
    return event.satellite() == null ? "station" : event.satellite().toString();
  }

  private List<TimedEvent> eventsOf(Reading monitor) {
    return raised.stream()
        .filter(one -> one.event.detector().equals(monitor.kind().name()))
        .toList();
  }

  private static double highest(double[] values) {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value)).max().orElse(0);
  }

  private static double[] capped(double[] values, double threshold) {
    return Arrays.stream(values).map(value -> Math.min(value, CEILING * threshold)).toArray();
  }
}
