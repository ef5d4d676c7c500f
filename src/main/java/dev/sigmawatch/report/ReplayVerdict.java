package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.replay.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a reader must know first about a replay: its headline, its colour and its warnings. */
record ReplayVerdict(Tally tally, List<Detection> detections, RunNotices notices) {
  /** The key of the decoder's notice. */
  private static final String LOSSY_LINK = "link.losing_data";

  /** Healthy stations stay well below this. */
  private static final double NOTABLE_WITHHELD_SHARE = 0.01;

  long alarms() {
    return tally.count(MonitorEvent.Type.ALARM);
  }

  /** Whether the run was quiet, bounded its errors, met its budget and gave levels at all. */
  boolean good() {
    return alarms() == 0
        && tally.exceedances() == 0
        && tally.availability() > 0
        && new ApproachFindings(tally.approaches()).good()
        && meetsBudget();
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
    if (tally.samples() == 0) {
      return "Nothing was tested: " + whyUntested();
    }
    String alarms = alarms() == 0 ? "No alarm" : Wording.counted(alarms(), "alarm");
    String outcome =
        tally.availability() == 0
            ? alarms + ", and never available"
            : Text.format(
                "%s, available for %.1f%% of the epochs", alarms, 100 * tally.availability());
    List<String> sentences = new ArrayList<>();
    if (tally.exceedances() > 0) {
      sentences.add(
          "The error was above its protection level in "
              + Wording.counted(tally.exceedances(), "epoch"));
    }
    if (!meetsBudget()) {
      sentences.add("The integrity budget is not met");
    }
    if (tally.availability() > 0) {
      sentences.addAll(new ApproachFindings(tally.approaches()).failures());
    }
    sentences.add(outcome);
    return String.join(". ", sentences);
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
        (tally.unavailable().getOrDefault(Reason.WARMING_UP, 0L) - 1) * facts.intervalSeconds();
    String cause =
        lossy
            ? "the link lost data"
            : waitedSeconds > periodSeconds
                ? "gaps or slips kept breaking the tracking"
                : "the recording is too short";
    return Text.format(
        "%s, and a first test needs %.0f s of unbroken tracking with known orbits",
        cause, periodSeconds);
  }

  /** What the available epochs claimed. The others claim nothing. */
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

  /** Those that follow from the figures. The log's own are in the notices. */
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
      // In the log's words, so that the report shows it once.
      warnings.add(Design.shortfall(integrityCase()));
    }
    if (tally.claims().keySet().stream().anyMatch(claim -> claim != Assurance.ASSURED)) {
      warnings.add("Levels without an integrity claim were given: the statuses say " + integrity());
      for (NotAssured cause : tally.last().claim().obstacles()) {
        warnings.add("Not assured at the last epoch: " + cause.meaning() + ". " + cause.remedy());
      }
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
