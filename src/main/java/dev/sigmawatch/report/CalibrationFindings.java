package dev.sigmawatch.report;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.Correlation;
import dev.sigmawatch.calibration.Omission;
import dev.sigmawatch.calibration.PairFit;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.SigmaModel;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A calibration's result in words, for the terminal, the model's comments and the HTML report. */
public record CalibrationFindings(Calibration calibration) {
  private static final int LISTED_OMISSIONS = 40;

  /** Healthy satellites stay below this factor. */
  private static final double NOTABLE_FACTOR = 1.7;

  /** Healthy sites stay below this margin. */
  private static final double NOTABLE_MARGIN = 1.5;

  /** A GPS ground track takes a day to repeat. */
  private static final double WHOLE_SKY_HOURS = 20;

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

  /** Whether there are curves, and their samples are independent. */
  boolean good() {
    return !calibration.pairs().isEmpty()
        && calibration.pairs().stream()
            .allMatch(fit -> fit.survey().correlation().isIndependent(periodSeconds()));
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
            "z RMS",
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
                        number("%.2f", fit.survey().zRms()),
                        number("%.0f", fit.survey().correlation().timeSeconds()),
                        number("%.2f", fit.survey().correlation().at(periodSeconds()))))
            .toList());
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
    double seconds = omission.to().secondsSince(omission.from());
    return List.of(
        omission.satellite() == null ? "all " + key : omission.satellite() + " " + key.signals(),
        part,
        omission.from().toString(),
        seconds == 0 ? "one epoch" : DesignFindings.duration(seconds),
        number("%.1f", omission.size()),
        omission.cause().label());
  }

  /** What an engineer should know before signing. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>(warnings());
    remarks.addAll(notes());
    return remarks;
  }

  /** The remarks that ask for nothing to be done. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (PairFit fit : calibration.pairs()) {
      if (!fit.model().codeBiases().isEmpty()) {
        notes.add(
            fit.key()
                + ": a code bias that follows elevation is removed for "
                + new TreeSet<>(fit.model().codeBiases().keySet())
                    .stream().map(Object::toString).collect(Collectors.joining(", "))
                + ".");
      }
    }
    if (omissions().rows().isEmpty()) {
      notes.add("Nothing was left out.");
    }
    return notes;
  }

  /** The remarks that limit what the model is good for. */
  List<String> warnings() {
    List<String> remarks = new ArrayList<>();
    if (calibration.pairs().isEmpty()) {
      remarks.add(
          Text.format(
              "The %.0f s curve stays %s: %s.",
              calibration.facts().integrityCase().monitor().samplePeriodSeconds(),
              fallback(!calibration.earlier().pairs().isEmpty()),
              calibration.shortage()));
    } else {
      calibration
          .thinPairs()
          .forEach(
              (key, samples) ->
                  remarks.add(
                      Text.format(
                          "The curve of %s stays %s: it gave %d of the %d samples needed.",
                          key,
                          fallback(calibration.earlier().pairs().containsKey(key)),
                          samples,
                          Calibration.MIN_SAMPLES)));
      if (calibration.to().secondsSince(calibration.from()) < WHOLE_SKY_HOURS * 3600) {
        remarks.add(
            "Less than a day leaves parts of the sky and some satellites unseen. Calibrate again on a whole day before service.");
      }
    }
    calibration.pairs().forEach(fit -> remark(fit, remarks));

    if (calibration.facts().smoothing().exceedsOneMinute()) {
      remarks.add(
          "The stream declares smoothing ("
              + calibration.facts().smoothing().label()
              + "), so the model describes smoothed code, in which a fault shows late.");
    }
    return remarks;
  }

  private static String fallback(boolean hasEarlier) {
    return hasEarlier ? "that of --model" : "the default";
  }

  private void remark(PairFit fit, List<String> remarks) {
    if (!fit.survey().correlation().isIndependent(periodSeconds())) {
      remarks.add(dependence(fit.key(), fit.survey().correlation()));
    }
    SigmaModel sigma = fit.model().sigma();
    String noisy =
        new TreeMap<>(sigma.factors())
            .entrySet().stream()
                .filter(factor -> factor.getValue() > NOTABLE_FACTOR)
                .map(factor -> Text.format("%s (%.1f)", factor.getKey(), factor.getValue()))
                .collect(Collectors.joining(", "));
    if (!noisy.isEmpty()) {
      remarks.add(
          fit.key()
              + ": unusually high factors for "
              + noisy
              + ". The model takes these for healthy; check that they are.");
    }
    if (sigma.margin() > NOTABLE_MARGIN) {
      remarks.add(
          Text.format(
              "%s: heavy tails need a margin of %.2f. Look for a reflector in the report's sky map.",
              fit.key(), sigma.margin()));
    }
  }

  private String dependence(PairKey key, Correlation correlation) {
    IntegrityCase present = calibration.facts().integrityCase();
    double wantedSeconds = present.monitor().samplePeriodSeconds();
    String finding =
        Text.format(
            "%s: samples %.0f s apart are not independent at this site, so false alarms will come more often than designed.",
            key, wantedSeconds);
    double seconds = correlation.independentPeriodSeconds(periodSeconds());
    if (Double.isNaN(seconds)) {
      return finding
          + " No period that this data can show is independent; look for slow multipath or smoothing.";
    }
    Double buffer =
        Design.evaluate(present.monitor(), present.integrity(), seconds).minBufferRatio();
    return finding
        + Text.format(" They are at monitor.sample_period_s: %.0f, ", seconds)
        + (buffer == null
            ? "at which no buffer ratio meets the budget."
            : Text.format(
                "which needs integrity.buffer_ratio: %.2f.", Math.ceil(buffer * 100) / 100));
  }

  /** The summary for a terminal. */
  public String text() {
    PlainText text = new PlainText(verdict() + ". " + period());
    text.table(pairs(), Integer.MAX_VALUE);
    text.table(filters(), Integer.MAX_VALUE);
    text.table(omissions(), LISTED_OMISSIONS);
    text.lines(remarks());
    return text.toString();
  }
}
