package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.replay.Distribution;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.report.Section.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A replay's result in words and tables.
 *
 * @param notices what the run logged
 */
public record ReplayFindings(
    Tally tally, NoiseModel model, List<Detection> detections, RunNotices notices) {
  private static final int LISTED_EVENTS = 60;

  /**
   * The replay as a document.
   *
   * @param subject names the recordings
   * @param campaign the campaign that followed the replay; or null
   * @param figures null if no figures were collected
   */
  public Document document(
      String subject, @Nullable CampaignFindings campaign, @Nullable ReplayFigures figures) {
    ReplayVerdict verdict = verdict();
    Document document =
        new Document(
            "Replay of " + subject,
            verdict.tone(),
            (campaign == null ? "" : campaign.verdict() + ". Without the faults: ")
                + verdict.headline());
    verdict.warnings().forEach(document::warn);
    document.explanation().bullets(detections.stream().map(FaultOutcome::sentence).toList());
    new ServiceFindings(tally).addTo(document);
    advice().forEach(document::advise);
    Section body = document.body();
    if (campaign != null) {
      campaign.addTo(document);
      body.heading("The replay without these faults");
    }
    body.table("Summary", summary());
    body.table("Approaches", approaches().table());
    if (figures != null) {
      body.pageOnly(
          page -> figures.addRun(page, tally, detections.stream().map(Detection::fault).toList()));
    }
    HistoryFindings history = HistoryFindings.ofReplay(tally.history());
    history.addFigures(body, tally.last()::meaning);
    body.pageOnly(history::addOutages).table("Events", events()).table("Noise", pairs());
    if (figures != null) {
      figures.addNoise(document, model);
    }
    notices.addTo(document);
    return document;
  }

  ReplayVerdict verdict() {
    return new ReplayVerdict(tally, detections, notices);
  }

  private long alarms() {
    return verdict().alarms();
  }

  /** Labelled figures, in reading order. */
  private Map<String, String> figures() {
    StationFacts facts = tally.last().facts();
    Map<String, String> figures = new LinkedHashMap<>();
    String interval =
        Double.isNaN(facts.intervalSeconds())
            ? ""
            : " at " + Wording.duration(facts.intervalSeconds());
    figures.put(
        "Epochs",
        tally.epochs() + interval + ", from " + tally.firstTime() + " to " + tally.last().time());
    figures.put("Integrity", verdict().integrity());
    figures.put(
        "Tested samples",
        tally.samples() == 0 ? "0" : Text.format("%d, z RMS %.2f", tally.samples(), tally.zRms()));
    figures.put("Carrier slips", Long.toString(facts.slips()));
    figures.put("Bridged slips", facts.bridges() + ", with gaps and unflagged slips");
    figures.put(
        "Alarms",
        Text.format(
            "%d, with %d cleared and %d warnings",
            alarms(),
            tally.count(MonitorEvent.Type.CLEAR),
            tally.count(MonitorEvent.Type.WARNING)));
    if (tally.samples() > 0 || !tally.withheld().isEmpty()) {
      figures.put("Withheld", withheld());
    }
    if (tally.availability() > 0) {
      figures.put("VPL", levels(tally.verticalLevels()));
      figures.put("HPL", levels(tally.horizontalLevels()));
      figures.put(
          "Position error",
          Text.format(
              "above its level in %d epochs; at most %.0f%% of it",
              tally.exceedances(), 100 * tally.worstErrorRatio()));
    }
    for (Reading reading : facts.readings()) {
      if (reading.offReason() != null) {
        figures.put(MonitorFigures.title(reading.kind()), "off: " + reading.offReason());
      }
    }
    return figures;
  }

  private String withheld() {
    if (tally.withheld().isEmpty()) {
      return "none";
    }
    return Text.format(
        "%.3f%% of the satellite epochs: %s",
        100 * tally.withheldShare(),
        tally.withheld().entrySet().stream()
            .map(check -> check.getValue() + " by " + check.getKey().wireName())
            .collect(Collectors.joining(", ")));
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

  private ApproachFindings approaches() {
    return new ApproachFindings(tally.approaches());
  }

  private Table pairs() {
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

  Table events() {
    return new Table(
        List.of("Event", "Time", "On", "Monitor", "Statistic", "Threshold"),
        tally.events().stream()
            .map(
                event ->
                    List.of(
                        event.type().wireName(),
                        event.time().toString(),
                        MonitorFigures.subject(event),
                        event.detector(),
                        Text.format("%.1f", event.statistic()),
                        Text.format("%.0f", event.threshold())))
            .toList(),
        LISTED_EVENTS);
  }

  /** What to do next. */
  private List<String> advice() {
    List<String> advice = new ArrayList<>();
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
    if (!verdict().meetsBudget()) {
      advice.add(
          "The daemon would be unavailable with these settings, because the integrity budget is not met.");
    }
    return advice;
  }
}
