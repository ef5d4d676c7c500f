package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.WorstCase;
import java.util.ArrayList;
import java.util.List;

/** The paragraph under the verdict of {@code design}: its figures, its limits and the remedies. */
record DesignExplanation(DesignStudy study) {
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

  /** What misses the budget although the verdict does not count it. The text has the figures. */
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
    String text = "To mend it, " + Design.remedy(found) + ".";
    double longestSeconds = study.longestPeriodSeconds();
    // A much shorter period would only hide the miss behind correlated samples.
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
    double archivePeriod = Math.ceil(period / ARCHIVE_INTERVAL_SECONDS) * ARCHIVE_INTERVAL_SECONDS;
    double budget = study.integrityCase().integrity().monitorRisk();
    boolean missedHere = study.worstEarlyPhmi(period) > budget;
    double namedPeriod = missedHere ? period : archivePeriod;
    double phmi = study.worstEarlyPhmi(namedPeriod);
    if (!(phmi > budget)) {
      return "";
    }
    return Text.format(
        " The verdict leaves out a fault that starts one sample into an arc: at a period of %s s%s that reaches %.2e, which is above the budget.",
        Wording.digits(namedPeriod, 6), missedHere ? "" : ", which 30 s data gives,", phmi);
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
        : text + Text.format(" That needs a buffer ratio of %.2f.", Math.ceil(buffer * 100) / 100);
  }

  private static String where(WorstCase worst) {
    return Double.isFinite(worst.faultRatio())
        ? Text.format("at a fault ratio of %.1f", worst.faultRatio())
        : "for the very largest faults (equation 24)";
  }
}
