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
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A fault campaign's result in words, as one table and as one chart. */
public record CampaignFindings(CampaignResult result) {
  private record Column(String title, Function<CampaignRow, String> cell) {}

  /** Equation 19 ignores the measured level, so its risk binds only a station without one. */
  private List<CampaignRow> overBudget() {
    double budget = result.design().integrity().monitorRisk();
    return result.rows().stream().filter(row -> !result.measured() && row.phmi() > budget).toList();
  }

  /** Whether the claim held, without a full stop. */
  public String verdict() {
    Boolean held = result.claimHeld();
    LevelErrors assured = result.assuredErrors();
    long assuredAbove = assured.exceedances() + result.cleanAssuredErrors().exceedances();
    String claim;
    if (held == null) {
      claim = "the claim was not tested, since no epoch was assured";
    } else if (held) {
      claim =
          Text.format(
              "the claim held: no assured epoch had an error above its level, and the worst reached %.0f%% of it",
              Math.ceil(100 * assured.worst()));
    } else {
      claim =
          "the claim failed: the error was above its level in "
              + Wording.counted(assuredAbove, "assured epoch");
    }
    long othersAbove = result.errors().exceedances() - assured.exceedances();
    return Text.format("Under %d injected faults %s", result.trials(), claim)
        + (othersAbove > 0
            ? ". The error was above its level in "
                + Wording.counted(othersAbove, "epoch")
                + " without the claim"
            : "")
        + (overBudget().isEmpty() ? "" : ". A risk by equation 19 is over the budget");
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
    if (row.errors().exceedances() > 0) {
      clauses.add(
          Wording.counted(row.errors().exceedances(), "epoch")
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
    // A satellite may set before a slight fault is found, so a few trials without a response are
    // normal.
    // A small bias needs no response as long as the level covers it.
    if (Double.isNaN(row.medianResponseSeconds()) && !row.fault().isSmallBias()) {
      clauses.add(
          Text.format(
              "undetected in %d of %d trials", result.onsets() - row.responses(), result.onsets()));
    } else if (!result.measured()
        && row.fault().kind() == Fault.Kind.NOMINAL
        && Double.isNaN(row.phmi())) {
      clauses.add("no alarm ended it while it was watched, so its risk is not known");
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
    List<Column> columns = new ArrayList<>();
    columns.add(new Column("Fault", row -> name(row.fault())));
    columns.add(new Column("Responses", row -> row.responses() + "/" + result.onsets()));
    columns.add(new Column("First after", row -> Wording.duration(row.medianResponseSeconds())));
    columns.add(new Column("Alarms", row -> row.alarms() + "/" + result.onsets()));
    columns.add(new Column("Time to alarm", row -> Wording.duration(row.meanAlarmSeconds())));
    columns.add(new Column("Design", row -> Wording.duration(row.designSeconds())));
    columns.add(
        new Column("Above level", row -> Long.toString(row.errors().station().exceedances())));
    columns.add(new Column("Worst error", row -> ratio(row.errors().station().worst())));
    if (!result.measured()) {
      columns.add(
          new Column(
              "P(HMI)", row -> Double.isNaN(row.phmi()) ? "-" : Text.format("%.1e", row.phmi())));
    }
    if (result.hasApproaches()) {
      columns.add(
          new Column(
              "Above approach level",
              row -> Long.toString(row.errors().approaches().exceedances())));
      columns.add(
          new Column("Worst approach error", row -> ratio(row.errors().approaches().worst())));
    }
    return new Table(
        columns.stream().map(Column::title).toList(),
        result.rows().stream()
            .map(row -> columns.stream().map(column -> column.cell().apply(row)).toList())
            .toList());
  }

  private List<String> withApproaches(List<String> cells, String... more) {
    return result.hasApproaches() ? Stream.concat(cells.stream(), Stream.of(more)).toList() : cells;
  }

  private static String ratio(double ratio) {
    return Text.format(ratio < 1000 ? "%.2f" : "%.1e", ratio);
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
                "Each fault was tried at %s, and watched for %s.",
                Wording.counted(result.onsets(), "onset"), Wording.duration(result.watchSeconds())),
            "A response is an alarm, a withheld satellite or an unavailable station; the median time to the first is given.",
            "A bias of up to 8 m or 1 mm/s needs no response while the level covers it. At every other onset it is on the satellites where it does most harm.",
            "Time to alarm is a mean, to which trials without an alarm add their whole time in view.",
            "Above level counts the epochs whose true error exceeded a protection level, and worst error is the largest ratio of error to level.",
            result.measured()
                ? "The measured level holds at any fault rate, so the paper's risk (equation 19) and its budget do not apply."
                : Text.format(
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
    if (Boolean.FALSE.equals(result.claimHeld())
        || result.errors().exceedances() + result.cleanExceedances() > 0) {
      document.lowerTo(Document.Tone.BAD);
    } else if (result.claimHeld() == null) {
      document.lowerTo(Document.Tone.WARN);
    }
    document
        .body()
        .heading("Fault campaign")
        .table(table())
        .bullets(assured())
        .bullets(method())
        .pageOnly(page -> page.figures(chart()));
  }
}
