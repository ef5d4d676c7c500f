package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.evidence.Evidence.Row;
import dev.sigmawatch.evidence.Explanation;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.report.Document.Tone;
import dev.sigmawatch.report.Section.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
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
    String station, MonitorEvent alarm, String outcome, @Nullable Explanation explanation) {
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
          "Noise (m)",
          "Sigma (m)",
          "Ratio",
          "Others",
          "Statistic");
  private static final List<String> OTHERS_HEADER =
      List.of("Satellite", "State", "Elevation (deg)", "Azimuth (deg)", "C/N0 (dB-Hz)", "Ratio");
  private static final String RATIO =
      "Ratio is noise over nominal sigma (RMS), and Others its median over the other satellites.";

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
      document.explanation().bullets(List.of(summary(), NO_EVIDENCE));
      return document;
    }
    Evidence evidence = explanation.evidence();
    Document document = new Document(title(), Tone.WARN, explanation.headline());
    List<String> reasons = new ArrayList<>(explanation.findings());
    reasons.add(explanation.cause().advice());
    reasons.replaceAll(reason -> reason.replace("°", " deg"));
    document.explanation().bullets(reasons);
    document
        .body()
        .bullets(
            alarm.satellite() == null
                ? List.of(summary())
                : List.of(summary(), atAlarm(evidence.atAlarm())))
        .pageOnly(page -> addFigures(page, evidence))
        .heading("The run-up")
        .paragraph(RATIO)
        .table(new Table(ROW_HEADER, rowCells(evidence)))
        .heading("The sky at the alarm, with each ratio over the run-up")
        .table(new Table(OTHERS_HEADER, otherCells(evidence)));
    return document;
  }

  private static String atAlarm(Row row) {
    return Text.format(
        "At the alarm: elevation %s deg, azimuth %s deg, C/N0 %s and %s dB-Hz. The noise was %s m, and the nominal sigma %s m.",
        figure(row.elevationDeg(), 1),
        figure(row.azimuthDeg(), 1),
        figure(row.cn0DbHz(), 1),
        figure(row.secondCn0DbHz(), 1),
        figure(row.noiseMeters(), 2),
        figure(row.sigmaMeters(), 2));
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
                    figure(row.noiseMeters(), 2),
                    figure(row.sigmaMeters(), 2),
                    figure(row.noiseRatio(), 1),
                    figure(row.othersNoiseRatio(), 1),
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
                    figure(other.noiseRatio(), 1)))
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
        chart("Noise against the model", "RMS noise over nominal sigma").horizontal("Nominal", 1);
    Chart strength = chart("Signal strength", "C/N0 (dB-Hz)");
    if (alarm.satellite() == null) {
      page.figures(statistic)
          .figures(
              ratio.line("Median of the sky", times(), values(Row::othersNoiseRatio)),
              strength.line("Median of the sky", times(), values(Row::othersCn0DbHz)));
    } else {
      ratio
          .line(evidence.subject(), times(), values(Row::noiseRatio))
          .dashed("Median of the others", times(), values(Row::othersNoiseRatio));
      strength
          .line("First signal", times(), values(Row::cn0DbHz))
          .line("Second signal", times(), values(Row::secondCn0DbHz))
          .dashed("Median of the others", times(), values(Row::othersCn0DbHz));
      Chart noise =
          chart("Code noise", "Noise (m)")
              .points(evidence.subject(), times(), values(Row::noiseMeters))
              .dashed("Nominal sigma", times(), values(Row::sigmaMeters))
              .dashed("Nominal sigma", times(), values(row -> -row.sigmaMeters()));
      page.figures(statistic, noise, ratio, strength).figures(track(evidence));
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
