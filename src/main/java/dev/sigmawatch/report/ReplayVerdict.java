package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.report.Document.Tone;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The headline, the colour and the warnings of a replay's report. */
record ReplayVerdict(Tally tally, List<Detection> detections, RunNotices notices) {
  /** The key of the decoder's notice. */
  private static final String LOSSY_LINK = "link.losing_data";

  /** Healthy stations stay well below this. */
  private static final double NOTABLE_WITHHELD_SHARE = 0.01;

  long alarms() {
    return tally.count(MonitorEvent.Type.ALARM);
  }

  /**
   * Bad after an alarm, an error above its level or a missed budget; otherwise that of the
   * services.
   */
  Tone tone() {
    boolean failed =
        alarms() > 0
            || tally.exceedances() > 0
            || !new ApproachFindings(tally.approaches()).exceedances().isEmpty()
            || !meetsBudget();
    return failed ? Tone.BAD : new ServiceFindings(tally).tone();
  }

  /** The measured level holds at any fault rate, so the paper's budget does not bind it. */
  boolean meetsBudget() {
    return integrityCase().feasible()
        || (tally.last().claim().measured()
            && !tally.claims().containsKey(Assurance.BUDGET_WAIVED));
  }

  private IntegrityCase integrityCase() {
    return tally.last().facts().integrityCase();
  }

  String headline() {
    List<String> sentences = new ArrayList<>();
    if (!detections.isEmpty()) {
      sentences.add(
          Wording.counted(detections.size(), "fault")
              + (detections.size() == 1 ? " was injected" : " were injected"));
    }
    if (tally.samples() == 0) {
      sentences.add("Nothing was tested: " + whyUntested());
      return String.join(". ", sentences);
    }
    if (tally.exceedances() > 0) {
      sentences.add(
          "The error was above its protection level in "
              + Wording.counted(tally.exceedances(), "epoch"));
    }
    sentences.addAll(new ApproachFindings(tally.approaches()).exceedances());
    if (!meetsBudget()) {
      sentences.add("The integrity budget is not met");
    }
    sentences.addAll(new ServiceFindings(tally).approachOutages());
    sentences.add(
        (alarms() == 0 ? "No alarm" : Wording.counted(alarms(), "alarm")) + ", " + availability());
    return String.join(". ", sentences);
  }

  private String availability() {
    if (tally.availability() == 0) {
      boolean onlyWarmedUp =
          tally.last().reasons().equals(List.of(Reason.WARMING_UP))
              && tally.services().get(0).outageEpochs() == 0;
      return "and never available"
          + (onlyWarmedUp ? ": the recording is too short to warm up" : "");
    }
    String claim =
        tally.assuredShare() == tally.availability()
            ? ""
            : tally.assuredShare() == 0
                ? ", but not assured"
                : ", assured for " + Wording.percent(tally.assuredShare());
    return (tally.approaches().isEmpty() ? "" : "station ")
        + "available for "
        + Wording.percent(tally.availability())
        + " of the epochs"
        + claim;
  }

  private String whyUntested() {
    StationFacts facts = tally.last().facts();
    double periodSeconds = integrityCase().samplePeriodSeconds();
    boolean lossy = notices.warning(LOSSY_LINK) != null;
    boolean explained =
        facts.findings().stream().anyMatch(one -> one.explains() == Reason.WARMING_UP);
    if (explained || !tally.last().reasons().equals(List.of(Reason.WARMING_UP))) {
      return (lossy ? "the link lost data, and " : "")
          + tally.last().reasons().stream()
              .map(tally.last()::meaning)
              .collect(Collectors.joining(", and "));
    }
    double waitedSeconds =
        tally.history().get(0).totals().millisOf(Reason.WARMING_UP) / 1e3 - facts.intervalSeconds();
    String cause =
        lossy
            ? "the link lost data"
            : waitedSeconds > periodSeconds
                ? "gaps or slips kept breaking the tracking"
                : "the recording is too short to warm up";
    return Text.format(
        "%s, and a first test needs %.0f s of unbroken tracking with known orbits",
        cause, periodSeconds);
  }

  /** The {@code integrity} of the available epochs. */
  String integrity() {
    Map<Assurance, Long> claims = tally.claims();
    if (claims.isEmpty()) {
      return tally.samples() == 0 ? "no claim: nothing was tested" : "no claim: never available";
    }
    return claims.entrySet().stream()
        .map(
            claim ->
                claim.getKey().wireName()
                    + (claims.size() == 1
                        ? ""
                        : " in " + Wording.counted(claim.getValue(), "epoch")))
        .collect(Collectors.joining(", "));
  }

  /** The warnings that follow from the figures. Those of the log are in the notices. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (tally.exceedances() > 0) {
      warnings.add(
          Text.format(
              "The error reached %.1f times its protection level while the station was available",
              tally.worstErrorRatio()));
    }
    for (Detection detection : detections) {
      if (FaultOutcome.wentUndetected(detection)) {
        warnings.add("The injected fault " + detection.fault() + " went undetected");
      }
    }
    if (!meetsBudget()) {
      // The log's warning has the same text, so the report shows it only once.
      warnings.add(Design.shortfall(integrityCase()));
    }
    int gaps = tally.history().get(0).totals().outagesOf(Reason.NO_DATA);
    if (gaps > 0) {
      warnings.add(
          "Gaps in the recording caused "
              + Wording.counted(gaps, "outage")
              + ", which the shares of epochs leave out");
    }
    if (tally.withheldShare() > NOTABLE_WITHHELD_SHARE) {
      warnings.add(
          Text.format(
              "%.1f%% of the satellite epochs were withheld, which is more than healthy data gives",
              100 * tally.withheldShare()));
    }
    long raised = tally.count(MonitorEvent.Type.WARNING);
    if (raised > 0) {
      warnings.add("The monitors raised " + Wording.counted(raised, "warning") + ": see Events");
    }
    return warnings;
  }
}
