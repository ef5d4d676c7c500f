package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.Reason;
import dev.sigmawatch.monitor.StationFacts;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.replay.Distribution;
import dev.sigmawatch.replay.Tally;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A replay's result in words, for the terminal and for the HTML report. */
public record ReplayFindings(Tally tally, NoiseModel model, List<Detection> detections) {
  private static final int LISTED_EVENTS = 60;

  /** Whether the run was quiet, bounded its errors and gave levels at all. */
  public boolean good() {
    return alarms() == 0 && tally.exceedances() == 0 && tally.availability() > 0;
  }

  private long alarms() {
    return tally.count(MonitorEvent.Type.ALARM);
  }

  public String verdict() {
    if (tally.samples() == 0 && tally.last().reasons().equals(List.of(Reason.WARMING_UP))) {
      return Text.format(
          "Nothing was tested: the recording is too short, as a first test needs %.0f s of unbroken tracking with known orbits",
          tally.last().facts().integrityCase().samplePeriodSeconds());
    }
    if (tally.samples() == 0) {
      return "Nothing was tested: "
          + tally.last().reasons().stream()
              .map(Reason::meaning)
              .collect(Collectors.joining(", and "));
    }
    String alarms = alarms() == 0 ? "No alarm" : alarms() == 1 ? "1 alarm" : alarms() + " alarms";
    return tally.availability() == 0
        ? alarms + ", and never available"
        : Text.format("%s, available for %.1f%% of the epochs", alarms, 100 * tally.availability());
  }

  /** Labelled figures, in reading order. */
  private Map<String, String> figures() {
    StationFacts facts = tally.last().facts();
    Map<String, String> figures = new LinkedHashMap<>();
    String interval =
        Double.isNaN(facts.intervalSeconds())
            ? ""
            : " at " + DesignFindings.duration(facts.intervalSeconds());
    figures.put(
        "Epochs",
        tally.epochs() + interval + ", from " + tally.firstTime() + " to " + tally.last().time());
    figures.put("Integrity", tally.last().integrity().wireName());
    figures.put(
        "Tested samples",
        tally.samples() == 0 ? "0" : Text.format("%d, z RMS %.2f", tally.samples(), tally.zRms()));
    figures.put("Carrier slips", Long.toString(facts.slips()));
    figures.put(
        "Alarms",
        Text.format(
            "%d, with %d cleared and %d warnings",
            alarms(),
            tally.count(MonitorEvent.Type.CLEAR),
            tally.count(MonitorEvent.Type.WARNING)));
    if (tally.availability() > 0) {
      figures.put("VPL", levels(tally.verticalLevels()));
      figures.put("HPL", levels(tally.horizontalLevels()));
      figures.put(
          "Position error",
          Text.format(
              "above its level in %d epochs; at most %.0f%% of it",
              tally.exceedances(), 100 * tally.worstErrorRatio()));
    }
    figures.put(
        "Fast monitor", facts.fastOffReason() == null ? "on" : "off: " + facts.fastOffReason());
    return figures;
  }

  Table summary() {
    return new Table(
        List.of("Figure", "Value"),
        figures().entrySet().stream()
            .map(figure -> List.of(figure.getKey(), figure.getValue()))
            .toList());
  }

  private static String levels(Distribution levels) {
    return Text.format(
        "median %.2f m, 99th percentile %.2f m",
        levels.quantileMeters(0.5), levels.quantileMeters(0.99));
  }

  Table pairs() {
    return new Table(
        List.of("Signal pair", "Samples", "z RMS", "Model"),
        tally.pairs().stream()
            .map(
                pair ->
                    List.of(
                        pair.key().toString(),
                        Long.toString(pair.samples()),
                        Text.format("%.2f", pair.zRms()),
                        model.pairs().containsKey(pair.key()) ? "calibrated" : "default"))
            .toList());
  }

  Table unavailability() {
    return new Table(
        List.of("Unavailable for", "Epochs", "Meaning"),
        tally.unavailable().entrySet().stream()
            .map(
                entry ->
                    List.of(
                        entry.getKey().wireName(),
                        entry.getValue().toString(),
                        entry.getKey().meaning()))
            .toList());
  }

  Table events() {
    return new Table(
        List.of("Event", "Time", "On", "Monitor", "Statistic", "Threshold"),
        tally.events().stream()
            .map(
                event ->
                    List.of(
                        event.type().wireName(),
                        event.time().toString(),
                        subject(event),
                        event.monitor().wireName(),
                        Text.format("%.1f", event.statistic()),
                        Text.format("%.0f", event.threshold())))
            .toList());
  }

  private static String subject(MonitorEvent event) {
    return event.satellite() == null ? "station" : event.satellite().toString();
  }

  /** A sentence for each injected fault. */
  List<String> injections() {
    return detections.stream().map(ReplayFindings::injection).toList();
  }

  private static String injection(Detection detection) {
    List<String> parts =
        detection.findings().values().stream().map(ReplayFindings::finding).toList();
    String outcome =
        parts.isEmpty()
            ? "not detected in " + detection.samples() + " samples"
            : "time to detect: " + String.join("; ", parts);
    String before = detection.latchedBefore() ? "; an alarm already stood when it began" : "";
    String anyway =
        detection.alarmedAnyway()
            ? "; an alarm that the run without the fault raises too is not counted"
            : "";
    String exposure =
        detection.fault().satellite() == null
            ? Text.format("; available for %.0f s under the fault", detection.availableSeconds())
            : "";
    return "Injected " + detection.fault() + ": " + outcome + exposure + before + anyway + ".";
  }

  private static String finding(Detection.Finding finding) {
    MonitorEvent event = finding.event();
    return Text.format(
        "%s %s%s after %.0f s (%d samples%s)",
        event.monitor().wireName(),
        event.type().wireName(),
        event.satellite() == null ? "" : " on " + event.satellite(),
        finding.seconds(),
        finding.samples(),
        finding.unwatchedSeconds() > 0
            ? Text.format(", %.0f s out of view", finding.unwatchedSeconds())
            : "");
  }

  /** What to do next. */
  List<String> advice() {
    List<String> advice = new ArrayList<>();
    if (tally.availability() == 0) {
      tally
          .last()
          .reasons()
          .forEach(reason -> advice.add(reason.wireName() + ": " + reason.remedy()));
    }
    if (tally.samples() > 0 && model.pairs().isEmpty()) {
      String opening =
          alarms() > 0 && detections.isEmpty()
              ? "These alarms are against the default noise curve, which this site may simply exceed."
              : "The default noise curve carries no integrity claim.";
      advice.add(
          opening
              + " Run 'sigmawatch calibrate' on a day of this station's data and pass the result with --model.");
    } else if (alarms() > 0 && detections.isEmpty()) {
      advice.add(
          "If the site was healthy, the model does not cover it: calibrate again, on more days.");
    }
    if (!tally.last().facts().integrityCase().feasible()) {
      advice.add(
          "The daemon would not serve this, because "
              + Design.shortfall(tally.last().facts().integrityCase())
              + ".");
    }
    return advice;
  }

  /** The summary for a terminal. */
  public String text() {
    PlainText text = new PlainText(verdict() + ".");
    text.columns(summary().rows());
    text.table(pairs(), Integer.MAX_VALUE);
    text.table(unavailability(), Integer.MAX_VALUE);
    text.table(events(), LISTED_EVENTS);
    text.lines(injections());
    text.lines(advice());
    return text.toString();
  }
}
