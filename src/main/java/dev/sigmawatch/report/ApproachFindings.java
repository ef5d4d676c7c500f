package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.replay.ApproachTally;
import dev.sigmawatch.replay.Distribution;
import dev.sigmawatch.report.Section.Table;
import java.util.List;

/** The levels, errors and forecasts of a replay's approaches. */
record ApproachFindings(List<ApproachTally> approaches) {

  /** A sentence, without its full stop, for each approach whose error was above a level. */
  List<String> exceedances() {
    return approaches.stream()
        .filter(one -> one.exceedances() > 0)
        .map(
            one ->
                Text.format(
                    "The error was above a level of approach %s in %s",
                    one.approach().id(), Wording.counted(one.exceedances(), "epoch")))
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
            "Worst error / level",
            "Broken forecasts"),
        approaches.stream().map(ApproachFindings::cells).toList());
  }

  private static List<String> cells(ApproachTally one) {
    return List.of(
        one.approach().id(),
        Wording.percent(one.availability()),
        median(one.verticalLevels()),
        median(one.lateralLevels()),
        Long.toString(one.exceedances()),
        Text.format("%.2f", one.worstErrorRatio()),
        Text.format("%d (%.1f%%)", one.brokenForecasts(), 100 * one.brokenShare()));
  }

  private static String median(Distribution levels) {
    double meters = levels.quantileMeters(0.5);
    return Double.isNaN(meters) ? "-" : Text.format("%.2f m", meters);
  }
}
