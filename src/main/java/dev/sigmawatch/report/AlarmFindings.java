package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.evidence.Evidence.Row;
import dev.sigmawatch.evidence.Explanation;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.report.Document.Tone;
import dev.sigmawatch.report.Section.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One alarm with its evidence.
 *
 * @param outcome what became of the alarm, as a sentence
 * @param explanation null if no evidence is kept
 */
public record AlarmFindings(
    Path stateDir,
    String station,
    MonitorEvent alarm,
    String outcome,
    @Nullable Explanation explanation) {
  private static final String MODEL = "Model";
  private static final String SETTINGS = "Settings";
  private static final String NO_EVIDENCE =
      "No evidence is kept for it: an earlier release raised it, the disk did not take it, or newer evidence has taken its room.";

  /** The table shows the rows nearest to so many seconds before the alarm. */
  private static final int[] SECONDS_SHOWN = {
    10_800, 7200, 3600, 1800, 1200, 900, 600, 450, 300, 180, 120, 60, 30, 15, 10, 5, 3, 2, 1, 0
  };

  private static final List<String> ROW_HEADER =
      List.of(
          "Before (s)",
          "Elevation (deg)",
          "Azimuth (deg)",
          "C/N0 (dB-Hz)",
          "Value (m)",
          "Sigma (m)",
          "Ratio",
          "Others",
          "Statistic");
  private static final List<String> OTHERS_HEADER =
      List.of(
          "Satellite",
          "State",
          "Elevation (deg)",
          "Azimuth (deg)",
          "C/N0 (dB-Hz)",
          "Value (m)",
          "Sigma (m)",
          "Ratio");
  private static final List<String> MONITORS_HEADER =
      List.of("Monitor", "Quantity", "Ratio", "Others");

  /**
   * The origin to store with an alarm's evidence, as the model and the settings may change later.
   *
   * @param model names the model's file
   */
  public static Map<String, String> originAt(
      StationReport report, String model, MonitorSettings monitor, IntegritySettings integrity) {
    String id = report.facts().modelId();
    Provenance origin =
        new Provenance(List.of())
            .fact(MODEL, id == null ? "none in use" : id + " from " + model)
            .fact("Case id", report.claim().caseId())
            .station(report.facts())
            .settings(monitor, integrity, report.served());
    String changed = origin.changedSettings();
    return origin
        .fact(SETTINGS, changed.isEmpty() ? "The settings were the defaults." : changed)
        .toMap();
  }

  private String title() {
    return station
        + ": alarm on "
        + Objects.toString(alarm.satellite(), "the station")
        + " at "
        + alarm.time();
  }

  private String summary() {
    return Text.format(
        "The %s monitor gave %s. %s",
        alarm.detector(), alarm.finding("%.1f against a threshold of %.1f"), outcome);
  }

  /** The alarm as a document. Its words are ASCII, for any terminal. */
  public Document document() {
    if (explanation == null) {
      Document document = new Document(title(), Tone.WARN, "The cause is not known");
      document.explanation().bullets(List.of(summary(), NO_EVIDENCE, origin(Map.of())));
      return document;
    }
    Evidence evidence = explanation.evidence();
    Document document = new Document(title(), Tone.WARN, explanation.headline());
    List<String> reasons = new ArrayList<>(explanation.findings());
    reasons.addAll(explanation.advice());
    reasons.replaceAll(reason -> reason.replace("°", " deg"));
    document.explanation().bullets(reasons);
    List<String> facts = new ArrayList<>(List.of(summary()));
    if (alarm.satellite() != null) {
      facts.add(atAlarm(evidence));
    }
    facts.add(origin(evidence.origin()));
    document
        .body()
        .bullets(facts)
        .pageOnly(page -> addFigures(page, evidence))
        .heading("The run-up")
        .paragraph(
            "Value is the "
                + evidence.quantity().name()
                + ". Ratio is its RMS over sigma, and Others the median ratio of the other satellites.")
        .table(new Table(ROW_HEADER, rowCells(evidence)))
        .table(
            "What each monitor saw in the run-up",
            new Table(MONITORS_HEADER, monitorCells(evidence)))
        .heading("The sky at the alarm, with each ratio over the run-up")
        .table(new Table(OTHERS_HEADER, otherCells(evidence)))
        .pageOnly(
            page ->
                page.table(
                    "In force at the alarm",
                    new Table(
                        List.of("Item", "Value"),
                        evidence.origin().entrySet().stream()
                            .map(one -> List.of(one.getKey(), one.getValue()))
                            .toList())));
    return document;
  }

  private String origin(Map<String, String> stored) {
    String from = "From station " + station + " in the state folder " + stateDir + ". ";
    return from
        + (stored.isEmpty()
            ? "The model and the settings at the alarm are not stored."
            : "Model: " + stored.get(MODEL) + ". " + stored.get(SETTINGS));
  }

  private static String atAlarm(Evidence evidence) {
    Row row = evidence.atAlarm();
    return Text.format(
        "At the alarm: elevation %s deg, azimuth %s deg, C/N0 %s and %s dB-Hz. The %s was %s m, and its sigma %s m.",
        figure(row.elevationDeg(), 1),
        figure(row.azimuthDeg(), 1),
        figure(row.cn0DbHz(), 1),
        figure(row.secondCn0DbHz(), 1),
        evidence.quantity().name(),
        meters(row.meters()),
        meters(row.sigmaMeters()));
  }

  private static List<List<String>> monitorCells(Evidence evidence) {
    return evidence.comparisons().stream()
        .filter(one -> Double.isFinite(one.ratio()) || Double.isFinite(one.othersRatio()))
        .map(
            one ->
                List.of(
                    one.monitor(),
                    one.quantity().name(),
                    figure(one.ratio(), 1),
                    figure(one.othersRatio(), 1)))
        .toList();
  }

  /** To three significant digits, which is what the evidence keeps. */
  private static String meters(double value) {
    double size = Math.abs(value);
    return size >= 1000
        ? Wording.digits(value, 3)
        : figure(value, size < 0.1 ? 3 : size < 10 ? 2 : 1);
  }

  private List<List<String>> rowCells(Evidence evidence) {
    return Arrays.stream(SECONDS_SHOWN)
        .mapToObj(
            seconds ->
                Collections.min(
                    evidence.rows(),
                    Comparator.comparingDouble(
                        row -> Math.abs(alarm.time().secondsSince(row.time()) - seconds))))
        .distinct()
        .map(
            row ->
                List.of(
                    figure(alarm.time().secondsSince(row.time()), 0),
                    figure(row.elevationDeg(), 1),
                    figure(row.azimuthDeg(), 1),
                    figure(row.cn0DbHz(), 1),
                    meters(row.meters()),
                    meters(row.sigmaMeters()),
                    figure(row.ratio(), 1),
                    figure(row.othersRatio(), 1),
                    figure(row.statistic(), 1)))
        .toList();
  }

  private static List<List<String>> otherCells(Evidence evidence) {
    return evidence.others().stream()
        .map(
            other ->
                List.of(
                    other.satellite().toString(),
                    other.state(),
                    figure(other.elevationDeg(), 1),
                    figure(other.azimuthDeg(), 1),
                    figure(other.cn0DbHz(), 1),
                    meters(other.meters()),
                    meters(other.sigmaMeters()),
                    figure(other.ratio(), 1)))
        .toList();
  }

  private static String figure(double value, int decimals) {
    return Double.isFinite(value) ? Text.format("%." + decimals + "f", value) : "-";
  }

  private void addFigures(Section page, Evidence evidence) {
    Chart statistic =
        chart("The " + alarm.detector() + " monitor", "Statistic")
            .line(evidence.subject(), times(), values(Row::statistic))
            .horizontal("Threshold", alarm.threshold());
    Chart ratio =
        chart("The " + evidence.quantity().name() + " against its sigma", "RMS over sigma")
            .horizontal("Sigma", 1);
    Chart strength = chart("Signal strength", "C/N0 (dB-Hz)");
    if (alarm.satellite() == null) {
      page.figures(statistic)
          .figures(
              ratio.line("Median of the sky", times(), values(Row::othersRatio)),
              strength.line("Median of the sky", times(), values(Row::othersCn0DbHz)));
    } else {
      ratio
          .line(evidence.subject(), times(), values(Row::ratio))
          .dashed("Median of the others", times(), values(Row::othersRatio));
      strength
          .line("First signal", times(), values(Row::cn0DbHz))
          .line("Second signal", times(), values(Row::secondCn0DbHz))
          .dashed("Median of the others", times(), values(Row::othersCn0DbHz));
      Chart value =
          chart("The " + evidence.quantity().name(), "Value (m)")
              .points(evidence.subject(), times(), values(Row::meters))
              .dashed("Sigma", times(), values(Row::sigmaMeters))
              .dashed("Sigma", times(), values(row -> -row.sigmaMeters()));
      page.figures(statistic, value, ratio, strength).figures(track(evidence));
    }
  }

  private Chart track(Evidence evidence) {
    Row last = evidence.atAlarm();
    return new Chart(
            "Track across the sky",
            Axis.linear("Azimuth (°)").from(0).to(360),
            Axis.linear("Elevation (°)").from(0).to(90))
        .points(evidence.subject(), values(Row::azimuthDeg), values(Row::elevationDeg))
        .points(
            "The others at the alarm",
            evidence.others().stream().mapToDouble(Evidence.Other::azimuthDeg).toArray(),
            evidence.others().stream().mapToDouble(Evidence.Other::elevationDeg).toArray())
        .marks("Alarm", new double[] {last.azimuthDeg()}, new double[] {last.elevationDeg()});
  }

  private static Chart chart(String title, String values) {
    return new Chart(title, Axis.linear("Minutes from the alarm"), Axis.linear(values));
  }

  private double[] times() {
    return values(row -> row.time().secondsSince(alarm.time()) / 60);
  }

  private double[] values(ToDoubleFunction<Row> figure) {
    return Objects.requireNonNull(explanation).evidence().rows().stream()
        .mapToDouble(figure)
        .toArray();
  }
}
