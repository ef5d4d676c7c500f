package dev.sigmawatch.report;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.noise.NoiseModel;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A calibration as one HTML file. */
public final class CalibrationReport {
  private CalibrationReport() {}

  /** {@code check} and {@code run} are of a replay of the same data with the new model. */
  public static HtmlReport of(
      String subject, CalibrationFindings findings, ReplayFindings check, RunFigures run) {
    Calibration calibration = findings.calibration();
    NoiseModel model = check.model();
    HtmlReport report =
        new HtmlReport(
            "Calibration from " + subject,
            findings.good() && check.good() ? HtmlReport.Tone.GOOD : HtmlReport.Tone.WARN,
            findings.verdict(),
            findings.period() + " Replayed with the new model: " + check.verdict() + ".");
    findings.warnings().forEach(report::warning);
    check.warnings().forEach(report::warning);
    findings.outlook().forEach(report::paragraph);
    report.bullets(findings.notes());
    findings.pairs().addTo(report, "The model");
    findings.smoothed().addTo(report, "The model of smoothed code, for approaches");
    findings.prediction().pairs().addTo(report, "The range prediction, for the measured level");
    findings.filters().addTo(report, "The fast monitor's filters");
    findings.omissions().addTo(report, "Left out");
    calibration
        .pairs()
        .forEach(
            fit -> {
              NoiseFigures.addTo(report, fit.survey(), model);
              String factors =
                  new TreeMap<>(fit.model().sigma().factors())
                      .entrySet().stream()
                          .map(factor -> Text.format("%s %.2f", factor.getKey(), factor.getValue()))
                          .collect(Collectors.joining(", "));
              report.bullets(
                  List.of(
                      Text.format(
                          "Factors: %s; any other satellite %.2f.",
                          factors, fit.model().sigma().unseenFactor())));
            });
    check.summary().addTo(report, "The same data, replayed with the model");
    report.paragraph("A model always fits its own data. Check it on another day before service.");
    run.addTo(report, check.tally());
    check.events().addTo(report, "Events");
    check.notices().addTo(report);
    return report;
  }
}
