package dev.sigmawatch.report;

import static dev.sigmawatch.report.Wording.digits;
import static dev.sigmawatch.report.Wording.duration;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.DesignStudy.FalseAlarms;
import dev.sigmawatch.integrity.DesignStudy.Fault;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.WorstCase;
import dev.sigmawatch.report.Document.Tone;
import dev.sigmawatch.report.Section.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A design study in words and tables. */
public record DesignFindings(DesignStudy study, List<Fault> faults) {
  /** The constant MTBS of the paper's figure 4. */
  private static final double PAPER_MTBS_HOURS = 3600;

  private record Column(String title, Function<Fault, String> cell) {}

  /** The study as a document, with the findings about a site if a model was given. */
  public Document document(@Nullable DesignSite site) {
    boolean met = study.integrityCase().feasible();
    boolean measured = site != null && site.station().isMeasured();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        verdict() + (!met && measured ? ", but it does not bind this model's measured level" : ""));
    if (site != null) {
      sentences.addAll(site.failures());
    }
    Document document =
        new Document(
            "Monitor design",
            met ? Tone.GOOD : measured ? Tone.WARN : Tone.BAD,
            String.join(". ", sentences));
    document.explanation().paragraph(explanation());
    new Explanation(study).warnings().forEach(document::warn);
    Section body = document.body();
    DesignFigures figures = new DesignFigures(study);
    body.facts(facts()).pageOnly(figures::addOverview);
    if (site != null) {
      site.addTo(document);
    }
    oneSatellite(body);
    earlyInArc(body);
    threeMonitors(body);
    falseAlarms(body);
    body.pageOnly(page -> figures.addPaperFigures(page, constantMtbsHours()));
    return document;
  }

  private String verdict() {
    if (!study.integrityCase().feasible()) {
      return "The integrity budget is not met";
    }
    return study.siteWideFeasible()
        ? "The integrity budget is met"
        : "The integrity budget is met for a fault on one satellite, but not for a fault on all";
  }

  /** The figures behind the verdict, and the remedies for a missed budget. */
  public String explanation() {
    return new Explanation(study).text();
  }

  /** The settings and what follows from them, as label and value. */
  private List<List<String>> facts() {
    IntegrityCase found = study.integrityCase();
    IntegritySettings integrity = found.integrity();
    Double minBuffer = found.minBufferRatio();
    Double mtbsHours = integrity.mtbsHours();
    double longestPeriod = study.longestPeriodSeconds();
    return List.of(
        List.of("Buffer ratio", digits(integrity.bufferRatio(), 6)),
        List.of(
            "Smallest that meets the budget",
            minBuffer == null ? "none" : digits(Math.ceil(minBuffer * 1000) / 1000, 6)),
        List.of("Sample period", digits(found.samplePeriodSeconds(), 6) + " s"),
        List.of(
            "Longest that meets the budget",
            Double.isFinite(longestPeriod)
                ? digits(Math.floor(longestPeriod * 10) / 10, 6) + " s"
                : "any"),
        List.of("MTBS", mtbsHours == null ? "equation 26" : digits(mtbsHours, 6) + " h"),
        List.of("Cap on z squared", Double.isFinite(found.cap()) ? digits(found.cap(), 6) : "none"),
        List.of("k_ff", digits(found.faultFreeMultiplier(), 6)),
        List.of("Threshold", Text.format("%.0f (%.2f)", found.threshold(), study.exactThreshold())),
        List.of("Samples to false alarm", digits(study.samplesToFalseAlarm(), 4)));
  }

  private void oneSatellite(Section body) {
    double mtbsHours = constantMtbsHours();
    boolean headStart = study.integrityCase().monitor().headStart() > 0;
    List<Column> columns = new ArrayList<>();
    columns.add(new Column("Samples", fault -> digits(fault.samplesToAlarmFromZero(), 4)));
    if (headStart) {
      columns.add(new Column("With head start", fault -> digits(fault.samplesToAlarm(), 4)));
    }
    columns.add(new Column("MTTD", fault -> duration(fault.mttdSeconds())));
    columns.add(new Column("Required MTTD", fault -> required(fault.requiredMttdSeconds())));
    columns.add(new Column("P(HMI)", fault -> probability(fault.phmi())));
    String note =
        Text.format(
            "The fault ratio is true over nominal sigma. MTTD, the mean time to detect, is (samples"
                + " + 1) x period%s. Below a ratio of %.2f the buffer alone meets the budget. Even"
                + " a monitor that took one period would need a constant MTBS of %s years, or at %s"
                + " h a budget of %.2e (equation 25).",
            headStart ? ", without the head start, which may be spent by the time of a fault" : "",
            study.risk().unmonitoredFaultRatio(),
            digits(study.leastMtbsSeconds() / DesignStudy.SECONDS_PER_YEAR, 3),
            digits(mtbsHours, 6),
            study.leastBudget(mtbsHours));
    body.heading("A fault on one satellite").table(byFault(columns)).paragraph(note);
  }

  private void earlyInArc(Section body) {
    body.heading("The same fault, starting one sample into an arc")
        .table(
            byFault(
                List.of(
                    new Column("Samples", fault -> digits(fault.earlySamplesToAlarm(), 3)),
                    new Column(
                        "More by",
                        fault ->
                            percent(
                                fault.earlySamplesToAlarm() / fault.samplesToAlarmFromZero() - 1)),
                    new Column("MTTD", fault -> duration(fault.earlyMttdSeconds())),
                    new Column("P(HMI)", fault -> probability(fault.earlyPhmi())))))
        .paragraph(
            "The estimate of the arc's constant absorbs part of such a fault. "
                + "P(HMI) is as if every fault began there; the verdict does not count it."
                + " From a seeded simulation.");
  }

  private void threeMonitors(Section body) {
    body.heading("Mean time to detect of the three monitors")
        .table(
            byFault(
                List.of(
                    new Column("Variance", fault -> duration(fault.mttdSeconds())),
                    new Column("Fast", fault -> duration(fault.fastMttdSeconds())),
                    new Column("Station", fault -> duration(fault.stationMttdSeconds())),
                    new Column("Site-wide P(HMI)", fault -> probability(fault.siteWidePhmi())))))
        .paragraph(
            Text.format(
                "The fast monitor's is for 1 Hz data and a fault that scales the whitened residuals by"
                    + " the ratio; the integrity case does not count it. The station monitor's is for the"
                    + " fault on all %d satellites, from a seeded simulation.",
                study.satellites()));
  }

  private void falseAlarms(Section body) {
    IntegrityCase found = study.integrityCase();
    FalseAlarms perYear = study.falseAlarmsPerYear();
    body.heading("False alarms with " + study.satellites() + " satellites")
        .table(
            new Table(
                List.of("Monitor", "k", "Threshold", "A year", "One every"),
                List.of(
                    falseAlarmRow("variance", found.k(), found.threshold(), perYear.variance()),
                    falseAlarmRow(
                        "fast", study.fast().k(), study.fast().threshold(), perYear.fast()),
                    falseAlarmRow(
                        "station",
                        study.station().k(),
                        study.station().threshold(),
                        perYear.station()))))
        .paragraph(
            "For independent Gaussian samples at the nominal sigma. The station monitor's rate is an"
                + " upper bound.");
  }

  /** The configured MTBS if it is constant, and otherwise the paper's. */
  private double constantMtbsHours() {
    Double configured = study.integrityCase().integrity().mtbsHours();
    return configured == null ? PAPER_MTBS_HOURS : configured;
  }

  private Table byFault(List<Column> columns) {
    List<Column> all = new ArrayList<>(columns);
    all.add(0, new Column("Fault ratio", fault -> digits(fault.ratio(), 6)));
    return new Table(
        all.stream().map(Column::title).toList(),
        faults.stream()
            .map(fault -> all.stream().map(column -> column.cell().apply(fault)).toList())
            .toList());
  }

  private static List<String> falseAlarmRow(
      String monitor, double k, double threshold, double perYear) {
    return List.of(
        monitor,
        Text.format("%.5f", k),
        digits(threshold, 6),
        digits(perYear, 3),
        duration(DesignStudy.SECONDS_PER_YEAR / perYear));
  }

  private static String required(@Nullable Double seconds) {
    return seconds == null ? "any" : duration(seconds);
  }

  private static String probability(double value) {
    return Double.isNaN(value) ? "-" : Text.format("%.2e", value);
  }

  private static String percent(double fraction) {
    return Double.isNaN(fraction) ? "-" : Text.format("%.1f%%", 100 * fraction);
  }

  /**
   * The paragraph under the verdict of {@code design}: its figures, its limits and the remedies.
   */
  private record Explanation(DesignStudy study) {
    /** The interval of most archived data, which rounds the sample period up. */
    private static final double ARCHIVE_INTERVAL_SECONDS = 30;

    private static final String MEASURED_LEVEL =
        "This budget matters only to a station whose model has no range prediction: with one"
            + " (model version 3) the measured level holds at the fault-free risk for any receiver"
            + " error, so the station is assured whatever the MTBS.";

    String text() {
      IntegrityCase found = study.integrityCase();
      WorstCase worst = study.oneSatellite();
      String text =
          Text.format(
              "The worst P(HMI) is %.2e, %s, against a budget of %.2e.",
              worst.phmi(), where(worst), found.integrity().monitorRisk());
      text +=
          found.feasible()
              ? earlyCaveat()
              : " Such a fault exceeds the protection level too often in the time it takes to detect. "
                  + remedies();
      text += " " + siteWideSentence();
      return found.feasible() && study.siteWideFeasible() ? text : text + " " + MEASURED_LEVEL;
    }

    /** The kinds of fault that miss the budget but do not decide the exit status. */
    List<String> warnings() {
      IntegrityCase found = study.integrityCase();
      List<String> warnings = new ArrayList<>();
      if (!study.siteWideFeasible()) {
        warnings.add("A fault on all satellites misses the budget");
      }
      if (found.feasible()
          && study.worstEarlyPhmi(found.samplePeriodSeconds()) > found.integrity().monitorRisk()) {
        warnings.add("A fault that starts one sample into an arc misses the budget");
      }
      return warnings;
    }

    private String remedies() {
      IntegrityCase found = study.integrityCase();
      String text = "To meet the budget, " + Design.remedy(found) + ".";
      double longestSeconds = study.longestPeriodSeconds();
      // A much shorter period gives correlated samples, for which the figures do not hold.
      if (longestSeconds >= Math.max(1, found.samplePeriodSeconds() / 2)) {
        text +=
            Text.format(
                " A sample period of %.0f s would also do, if samples that close are independent.",
                Math.floor(longestSeconds));
      }
      return text;
    }

    /** Empty unless a fault early in an arc misses a budget that the verdict calls met. */
    private String earlyCaveat() {
      double period = study.integrityCase().samplePeriodSeconds();
      double archivePeriod =
          Math.ceil(period / ARCHIVE_INTERVAL_SECONDS) * ARCHIVE_INTERVAL_SECONDS;
      double budget = study.integrityCase().integrity().monitorRisk();
      boolean missedHere = study.worstEarlyPhmi(period) > budget;
      double namedPeriod = missedHere ? period : archivePeriod;
      double phmi = study.worstEarlyPhmi(namedPeriod);
      if (!(phmi > budget)) {
        return "";
      }
      return Text.format(
          " The verdict leaves out a fault that starts one sample into an arc: at a period of %s s%s that reaches %.2e, which is above the budget.",
          digits(namedPeriod, 6), missedHere ? "" : ", which 30 s data gives,", phmi);
    }

    private String siteWideSentence() {
      if (study.integrityCase().monitor().station() != Response.EXCLUDE) {
        return "A fault on all satellites is not covered: set monitor.station to exclude.";
      }
      WorstCase worst = study.siteWide();
      String text =
          Text.format(
              "For a fault on all %d satellites it is %.1e, %s.",
              study.satellites(), worst.phmi(), where(worst));
      Double buffer = worst.minBufferRatio();
      return study.siteWideFeasible() || buffer == null
          ? text
          : text
              + Text.format(" That needs a buffer ratio of %.2f.", Math.ceil(buffer * 100) / 100);
    }

    private static String where(WorstCase worst) {
      return Double.isFinite(worst.faultRatio())
          ? Text.format("at a fault ratio of %.1f", worst.faultRatio())
          : "for the very largest faults (equation 24)";
    }
  }
}
