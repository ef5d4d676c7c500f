package dev.sigmawatch.report;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.Omission;
import dev.sigmawatch.calibration.PairFit;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.noise.SmoothedModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A calibration's result in words, for the terminal, the model's comments and the HTML report.
 *
 * @param stated the position that corrections rest on, to compare with the calibrated one; or null
 */
public record CalibrationFindings(Calibration calibration, @Nullable Ecef stated) {
  private static final int LISTED_OMISSIONS = 40;
  private static final int NAMED_OMISSIONS = 6;

  public String verdict() {
    int curves = calibration.pairs().size();
    String span =
        " from "
            + DesignFindings.duration(calibration.to().secondsSince(calibration.from()))
            + " of data";
    if (curves == 0) {
      return "Calibrated the fast monitor alone" + span;
    }
    return "Calibrated "
        + curves
        + (curves == 1 ? " signal pair" : " signal pairs")
        + (calibration.filters().isEmpty() ? "" : " and the fast monitor")
        + span;
  }

  public String period() {
    return "Data from " + calibration.from() + " to " + calibration.to() + ".";
  }

  /** Whether there are curves and a prediction, and the tested samples are independent. */
  boolean good() {
    return !calibration.pairs().isEmpty()
        && calibration.ranges() != null
        && calibration.pairs().stream().allMatch(fit -> fit.model().isIndependent());
  }

  private double periodSeconds() {
    return calibration.facts().integrityCase().samplePeriodSeconds();
  }

  Table pairs() {
    return new Table(
        List.of(
            "Signal pair",
            "Samples",
            "RMS at 15/45/75 deg (m)",
            "Margin",
            "Bounded to tail",
            "Held-out z RMS",
            "Correlation time (s)",
            Text.format("Correlation at %.0f s", periodSeconds())),
        calibration.pairs().stream()
            .map(
                fit ->
                    List.of(
                        fit.key().toString(),
                        Integer.toString(fit.model().samples()),
                        curve(fit.model().sigma()),
                        number("%.2f", fit.model().sigma().margin()),
                        number("%.1e", fit.model().tailProbability()),
                        number("%.2f", fit.forecast().zRms()),
                        number("%.0f", fit.survey().correlation().timeSeconds()),
                        number("%.2f", fit.survey().correlation().at(periodSeconds()))))
            .toList());
  }

  Table smoothed() {
    List<List<String>> rows = new ArrayList<>();
    for (PairFit fit : calibration.pairs()) {
      SmoothedModel smoothed = fit.model().smoothed();
      if (smoothed != null) {
        PairModel noise = smoothed.noise();
        rows.add(
            List.of(
                fit.key().toString(),
                Integer.toString(noise.samples()),
                curve(noise.sigma()),
                number("%.2f", noise.sigma().margin()),
                number("%.1e", noise.tailProbability()),
                number("%.2f", noise.sampling().correlationLeft())));
      }
    }
    return new Table(
        List.of(
            "Smoothed code",
            "Samples",
            "RMS at 15/45/75 deg (m)",
            "Margin",
            "Bounded to tail",
            "Correlation left"),
        rows);
  }

  CalibrationPrediction prediction() {
    return new CalibrationPrediction(calibration, stated);
  }

  Table filters() {
    return new Table(
        List.of(
            "Fast monitor's pair",
            "Samples",
            "Residual at 15/45/75 deg (m)",
            "Margin",
            "Correlation left at 1 s"),
        calibration.filters().stream()
            .map(
                fit ->
                    List.of(
                        fit.key().toString(),
                        Integer.toString(fit.seconds()),
                        curve(fit.filter().sigma()),
                        number("%.2f", fit.filter().sigma().margin()),
                        number("%.2f", fit.lagOneCorrelation())))
            .toList());
  }

  private static String curve(SigmaModel sigma) {
    return Text.format(
        "%.2f / %.2f / %.2f",
        sigma.rms().metersAt(15), sigma.rms().metersAt(45), sigma.rms().metersAt(75));
  }

  private static String number(String pattern, double value) {
    return Double.isNaN(value) ? "unknown" : Text.format(pattern, value);
  }

  Table omissions() {
    List<List<String>> rows = new ArrayList<>();
    calibration
        .pairs()
        .forEach(
            fit ->
                fit.omissions().forEach(omission -> rows.add(row(omission, fit.key(), "curve"))));
    calibration
        .filters()
        .forEach(
            fit ->
                fit.omissions()
                    .forEach(omission -> rows.add(row(omission, fit.key(), "fast filter"))));
    return new Table(List.of("Left out", "Of the", "From", "For", "Times usual", "Cause"), rows);
  }

  private static List<String> row(Omission omission, PairKey key, String part) {
    return List.of(
        omission.satellite() == null ? "all " + key : omission.satellite() + " " + key.signals(),
        part,
        omission.from().toString(),
        duration(omission),
        number("%.1f", omission.size()),
        omission.cause().label());
  }

  /** What an engineer should know before signing. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>(outlook());
    remarks.addAll(warnings());
    remarks.addAll(notes());
    return remarks;
  }

  /** The comments at the head of the model's file. */
  public List<String> heading() {
    List<String> heading = new ArrayList<>(List.of(verdict() + ". " + period()));
    heading.addAll(remarks());
    heading.addAll(leftOut());
    return heading;
  }

  /** What the model may wrongly take for healthy, and what looked faulty. */
  public List<String> concerns() {
    List<String> concerns = new ArrayList<>(new CalibrationRemarks(calibration).ofCurves());
    concerns.addAll(prediction().warnings());
    concerns.addAll(leftOut());
    return concerns;
  }

  /** The longest omissions from the curves, as sentences. */
  private List<String> leftOut() {
    List<Omission> all =
        calibration.pairs().stream()
            .flatMap(fit -> fit.omissions().stream())
            .sorted(Comparator.comparingDouble(one -> one.from().secondsSince(one.to())))
            .toList();
    List<String> sentences = new ArrayList<>();
    for (Omission one : all.subList(0, Math.min(all.size(), NAMED_OMISSIONS))) {
      sentences.add(
          Text.format(
              "Left out: %s from %s for %s, at %.1f times usual (%s).",
              one.satellite() == null ? "a signal pair" : one.satellite(),
              one.from(),
              duration(one),
              one.size(),
              one.cause().label()));
    }
    if (all.size() > NAMED_OMISSIONS) {
      sentences.add("Left out: " + (all.size() - NAMED_OMISSIONS) + " shorter stretches.");
    }
    return sentences;
  }

  private static String duration(Omission omission) {
    double seconds = omission.to().secondsSince(omission.from());
    return seconds == 0 ? "one epoch" : DesignFindings.duration(seconds);
  }

  /** The site's grade, and the false alarms to expect; nothing without a curve. */
  public List<String> outlook() {
    SiteGrade grade = new SiteGrade(calibration);
    return calibration.pairs().isEmpty() ? List.of() : List.of(grade.grade(), grade.forecast());
  }

  /** The remarks that ask for nothing to be done. */
  List<String> notes() {
    List<String> notes = new ArrayList<>(prediction().notes());
    notes.addAll(new CalibrationRemarks(calibration).notes());
    return notes;
  }

  /** The remarks that limit what the model is good for. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>(prediction().warnings());
    warnings.addAll(new CalibrationRemarks(calibration).warnings());
    return warnings;
  }

  /** The summary for a terminal. */
  public String text() {
    PlainText text = new PlainText(verdict() + ". " + period());
    text.table(pairs(), Integer.MAX_VALUE);
    text.table(smoothed(), Integer.MAX_VALUE);
    text.table(prediction().pairs(), Integer.MAX_VALUE);
    text.table(filters(), Integer.MAX_VALUE);
    text.table(omissions(), LISTED_OMISSIONS);
    text.lines(remarks());
    return text.toString();
  }
}
