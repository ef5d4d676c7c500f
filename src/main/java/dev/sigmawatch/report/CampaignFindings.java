package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.replay.Campaign.CampaignResult;
import dev.sigmawatch.replay.CampaignFault;
import dev.sigmawatch.replay.CampaignFault.Extent;
import dev.sigmawatch.replay.CampaignRow;
import dev.sigmawatch.replay.LevelErrors;
import dev.sigmawatch.replay.LevelErrors.ErrorRatios;
import dev.sigmawatch.report.Section.Table;
import dev.sigmawatch.simulation.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A fault campaign's result in words, as one table and as one chart. */
public record CampaignFindings(CampaignResult result) {
  private static final String NONE = "-";

  /** Whether every error stayed within its level. A risk is an estimate, and only warns. */
  boolean good() {
    return exceedances(result.errors()) == 0 && result.cleanExceedances() == 0;
  }

  /** The station's or the approaches', whichever are more. */
  private static long exceedances(LevelErrors errors) {
    return Math.max(errors.station().exceedances(), errors.approaches().exceedances());
  }

  private List<CampaignRow> overBudget() {
    double budget = result.design().integrity().monitorRisk();
    return result.rows().stream().filter(row -> row.phmi() > budget).toList();
  }

  String verdict() {
    long station = result.errors().station().exceedances();
    long approaches = result.errors().approaches().exceedances();
    String errors =
        station == 0
            ? "no error was above its level"
            : "the error was above its level in " + Wording.counted(station, "epoch");
    return Text.format(
        "Under %d injected faults %s%s",
        result.trials(),
        approaches == 0
            ? errors
            : (station == 0 ? "the error was" : errors + ", and")
                + " above an approach's level in "
                + Wording.counted(approaches, "epoch"),
        overBudget().isEmpty() ? "" : ", and an estimated risk is over the budget");
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (result.cleanExceedances() > 0) {
      warnings.add(
          "With no fault at all, the error about each arc's mean was above its level in "
              + Wording.counted(result.cleanExceedances(), "epoch"));
    }
    for (CampaignRow row : result.rows()) {
      List<String> clauses = problems(row);
      if (!clauses.isEmpty()) {
        warnings.add(name(row.fault()) + ": " + String.join("; ", clauses));
      }
    }
    return warnings;
  }

  private List<String> problems(CampaignRow row) {
    List<String> clauses = new ArrayList<>();
    if (exceedances(row.errors()) > 0) {
      clauses.add(
          Wording.counted(exceedances(row.errors()), "epoch")
              + " above the level, the worst under "
              + row.worstTrial().stream()
                  .map(Fault::toString)
                  .collect(Collectors.joining(" and ")));
    }
    if (overBudget().contains(row)) {
      clauses.add(
          Text.format(
              "a risk of %.1e from %s, against a budget of %.1e",
              row.phmi(),
              Wording.counted(result.onsets(), "trial"),
              result.design().integrity().monitorRisk()));
    }
    // A slight fault may well outlast its satellite's pass, so a few without a response are normal.
    // A small bias needs no response as long as the level covers it.
    if (Double.isNaN(row.medianResponseSeconds()) && !row.fault().isSmallBias()) {
      clauses.add(
          Text.format(
              "undetected in %d of %d trials", result.onsets() - row.responses(), result.onsets()));
    } else if (row.fault().kind() == Fault.Kind.NOMINAL && Double.isNaN(row.phmi())) {
      clauses.add("no alarm ended it within the watch, so its risk is not known");
    }
    return clauses;
  }

  private static String name(Extent extent) {
    return switch (extent) {
      case ONE -> "One satellite";
      case THREE -> "Three satellites";
      case CONSTELLATION -> "A constellation";
      case ALL -> "All satellites";
    };
  }

  private static String name(CampaignFault fault) {
    String size = Wording.digits(fault.size(), 3);
    String what =
        switch (fault.kind()) {
          case NOMINAL, SCALE -> "noise x" + size;
          case SLOW -> "slow multipath x" + size;
          case BURST -> "bursts x" + size;
          case STEP -> size + " m step";
          case SLIPSTEP -> size + " m step with a slip";
          case RAMP -> Wording.digits(1000 * fault.size(), 3) + " mm/s ramp";
          case FREEZE -> "frozen";
          case SLIP -> "slips";
          case CARRIER -> size + " m of carrier noise";
        };
    return name(fault.extent())
        + ", "
        + what
        + (fault.slipSeconds() > 0 ? " with slips" : "")
        + (fault.fromStart() ? " at a restart" : "");
  }

  private Table table() {
    return new Table(
        withApproaches(
            List.of(
                "Fault",
                "Responses",
                "First after",
                "Alarms",
                "Time to alarm",
                "Design",
                "Above level",
                "Worst error",
                "P(HMI)"),
            "Above approach",
            "Worst error"),
        result.rows().stream().map(this::cells).toList());
  }

  private List<String> withApproaches(List<String> cells, String... more) {
    return result.hasApproaches() ? Stream.concat(cells.stream(), Stream.of(more)).toList() : cells;
  }

  private static String ratio(double ratio) {
    return Text.format(ratio < 1000 ? "%.2f" : "%.1e", ratio);
  }

  private List<String> cells(CampaignRow row) {
    return withApproaches(
        List.of(
            name(row.fault()),
            row.responses() + "/" + result.onsets(),
            Wording.duration(row.medianResponseSeconds()),
            row.alarms() + "/" + result.onsets(),
            Wording.duration(row.meanAlarmSeconds()),
            Wording.duration(row.designSeconds()),
            Long.toString(row.errors().station().exceedances()),
            ratio(row.errors().station().worst()),
            Double.isNaN(row.phmi()) ? NONE : Text.format("%.1e", row.phmi())),
        Long.toString(row.errors().approaches().exceedances()),
        ratio(row.errors().approaches().worst()));
  }

  private List<String> assured() {
    return withApproaches(
        List.of(assured("The station", result.assuredErrors().station())),
        assured("An approach", result.assuredErrors().approaches()));
  }

  private static String assured(String subject, ErrorRatios errors) {
    return errors.epochs() == 0
        ? subject + " was never assured under a fault."
        : Text.format(
            "%s was assured in %s under a fault, with %d above the level and a worst error of %s.",
            subject,
            Wording.counted(errors.epochs(), "epoch"),
            errors.exceedances(),
            ratio(errors.worst()));
  }

  private List<String> method() {
    return withApproaches(
        List.of(
            Text.format(
                "Each fault began at %s, and was watched for %s.",
                Wording.counted(result.onsets(), "onset"), Wording.duration(result.watchSeconds())),
            "A response is an alarm, a withheld satellite or an unavailable station; the median time to the first is given.",
            "A bias of up to 8 m or 1 mm/s needs no response while the level covers it. At every other onset it is on the satellites where it does most harm.",
            "Time to alarm is a mean, to which trials without an alarm add their whole time in view.",
            "Above level counts the epochs whose true error exceeded a protection level, and worst error is the largest over its level.",
            Text.format(
                "P(HMI) follows from the measured time that the fault was in use. Its budget is %.1e.",
                result.design().integrity().monitorRisk())),
        "The last two columns give the same for the true smoothed error, against the levels of all approaches.");
  }

  private Chart chart() {
    Chart chart =
        new Chart(
            "Time to alarm against the design",
            Axis.linear("Fault ratio (true sigma / nominal sigma)").from(1),
            Axis.log("Mean time to alarm (min)"));
    for (Extent extent : Extent.values()) {
      double[] ratios = noise(extent, row -> row.fault().size());
      // A log axis cannot show an alarm in the fault's first epoch.
      double[] minutes = noise(extent, row -> Math.max(1, row.meanAlarmSeconds()) / 60);
      chart.line(name(extent), ratios, minutes);
    }
    for (Extent extent : List.of(Extent.ONE, Extent.ALL)) {
      chart.dashed(
          name(extent) + ", by design",
          noise(extent, row -> row.fault().size()),
          noise(extent, row -> row.designSeconds() / 60));
    }
    return chart;
  }

  private double[] noise(Extent extent, ToDoubleFunction<CampaignRow> value) {
    return result.rows().stream()
        .filter(row -> row.fault().extent() == extent && row.fault().kind() == Fault.Kind.NOMINAL)
        .mapToDouble(value)
        .toArray();
  }

  void addTo(Document document) {
    warnings().forEach(document::warn);
    document
        .body()
        .heading("Fault campaign")
        .bullets(List.of(verdict() + "."))
        .table(table())
        .bullets(assured())
        .bullets(method())
        .pageOnly(page -> page.figures(chart()));
  }
}
