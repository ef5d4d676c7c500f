package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.replay.ApproachTally;
import dev.sigmawatch.replay.Distribution;
import dev.sigmawatch.report.Section.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a replay found of its approaches, in words. */
record ApproachFindings(List<ApproachTally> approaches) {
  /** Whether each was available at some time, and always bounded its error. */
  boolean good() {
    return approaches.stream().allMatch(one -> one.availability() > 0 && one.exceedances() == 0);
  }

  /** Sentences for the headline, without their full stops. */
  List<String> failures() {
    List<String> sentences = new ArrayList<>();
    for (ApproachTally one : approaches) {
      if (one.exceedances() > 0) {
        sentences.add(
            Text.format(
                "The error was above a level of approach %s in %s",
                one.approach().id(), Wording.counted(one.exceedances(), "epoch")));
      } else if (one.availability() == 0) {
        sentences.add("Approach " + one.approach().id() + " was never available");
      }
    }
    return sentences;
  }

  /** For each approach that was never available, the remedy for its commonest reason. */
  List<String> advice() {
    return approaches.stream()
        .filter(one -> one.availability() == 0)
        .flatMap(
            one -> one.unavailable().entrySet().stream().max(Map.Entry.comparingByValue()).stream())
        .map(Map.Entry::getKey)
        .distinct()
        .map(reason -> reason.wireName() + ": " + reason.remedy())
        .toList();
  }

  Table table() {
    return new Table(
        List.of(
            "Approach",
            "Available",
            "Median VPL",
            "Median LPL",
            "Above level",
            "Worst error",
            "Broken forecasts",
            "Epochs unavailable"),
        approaches.stream().map(ApproachFindings::cells).toList());
  }

  private static List<String> cells(ApproachTally one) {
    return List.of(
        one.approach().id(),
        Text.format("%.1f%%", 100 * one.availability()),
        median(one.verticalLevels()),
        median(one.lateralLevels()),
        Long.toString(one.exceedances()),
        Text.format("%.2f", one.worstErrorRatio()),
        Text.format("%d (%.1f%%)", one.brokenForecasts(), 100 * one.brokenShare()),
        reasons(one.unavailable()));
  }

  private static String median(Distribution levels) {
    double meters = levels.quantileMeters(0.5);
    return Double.isNaN(meters) ? "-" : Text.format("%.2f m", meters);
  }

  private static String reasons(Map<Reason, Long> epochs) {
    return epochs.isEmpty()
        ? "none"
        : epochs.entrySet().stream()
            .map(one -> one.getValue() + " " + one.getKey().wireName())
            .collect(Collectors.joining(", "));
  }
}
