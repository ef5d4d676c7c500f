package dev.sigmawatch.report;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.Omission;
import dev.sigmawatch.calibration.PairFit;
import dev.sigmawatch.calibration.SiteGrade;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.noise.ChannelModel;
import dev.sigmawatch.noise.FurtherChannel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.report.Document.Tone;
import dev.sigmawatch.report.Section.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A calibration's result in words, for its document and for the model's comments.
 *
 * @param stated the position that corrections refer to, to compare with the calibrated one; or null
 */
public record CalibrationFindings(Calibration calibration, @Nullable Ecef stated) {
  private static final int LISTED_OMISSIONS = 40;
  private static final int NAMED_OMISSIONS = 6;

  private String result() {
    int curves = calibration.pairs().size();
    String span =
        " from " + Wording.duration(calibration.to().secondsSince(calibration.from())) + " of data";
    if (curves == 0) {
      return "Calibrated the fast monitor alone" + span;
    }
    return "Calibrated "
        + curves
        + (curves == 1 ? " signal pair" : " signal pairs")
        + (calibration.filters().isEmpty() ? "" : " and the fast monitor")
        + span;
  }

  private String span() {
    return "Data from " + calibration.from() + " to " + calibration.to() + ".";
  }

  /** What was calibrated, the site's grade, and any failed tail check. */
  private String verdict() {
    if (calibration.pairs().isEmpty()) {
      return result();
    }
    String failed =
        calibration.pairs().stream()
            .filter(fit -> fit.survey().tails(fit.model()).fails())
            .map(fit -> fit.key().toString())
            .collect(Collectors.joining(", "));
    return result()
        + ". The site is "
        + new SiteGrade(calibration).name()
        + (failed.isEmpty() ? "" : ". The tail check failed for " + failed);
  }

  /**
   * Whether there are curves and a prediction, the samples are independent, and the site is not
   * hard.
   */
  private boolean good() {
    return !calibration.pairs().isEmpty()
        && calibration.ranges() != null
        && !new SiteGrade(calibration).isHard()
        && calibration.pairs().stream().allMatch(fit -> fit.model().isIndependent());
  }

  private double periodSeconds() {
    return calibration.facts().integrityCase().samplePeriodSeconds();
  }

  private Table pairs() {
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

  private Table channel(String name) {
    List<List<String>> rows = new ArrayList<>();
    for (PairFit fit : calibration.pairs()) {
      ChannelModel channel = fit.model().channels().get(name);
      if (channel != null) {
        PairModel noise = channel.noise();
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
            "Channel " + name,
            "Samples",
            "RMS at 15/45/75 deg (m)",
            "Margin",
            "Bounded to tail",
            "Correlation left"),
        rows);
  }

  private CalibrationPrediction prediction() {
    return new CalibrationPrediction(calibration, stated);
  }

  private Table filters() {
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

  private Table omissions() {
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
    return new Table(
        List.of("Left out", "Part of the model", "From", "For", "Times the usual noise", "Cause"),
        rows,
        LISTED_OMISSIONS);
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

  /** The grade, the warnings and the notes, as sentences. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>(outlook());
    remarks.addAll(warnings());
    remarks.addAll(notes());
    return remarks;
  }

  /** The comments at the head of the model's file. */
  public List<String> heading() {
    List<String> heading = new ArrayList<>(List.of(result() + ". " + span()));
    heading.addAll(remarks());
    heading.addAll(leftOut());
    return heading;
  }

  /** The warnings that faulty data may have entered the model, and the data left out as faulty. */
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
    return seconds == 0 ? "one epoch" : Wording.duration(seconds);
  }

  /** The site's grade, and the false alarms to expect; nothing without a curve. */
  public List<String> outlook() {
    SiteGrade grade = new SiteGrade(calibration);
    return calibration.pairs().isEmpty() ? List.of() : List.of(grade.grade(), grade.forecast());
  }

  /** The remarks that need no action. */
  private List<String> notes() {
    List<String> notes = new ArrayList<>(prediction().notes());
    notes.addAll(new CalibrationRemarks(calibration).notes());
    return notes;
  }

  /** The remarks that limit the model's use. */
  private List<String> warnings() {
    List<String> warnings = new ArrayList<>(prediction().warnings());
    warnings.addAll(new CalibrationRemarks(calibration).warnings());
    return warnings;
  }

  /** The calibration as a document. {@code subject} names the recordings. */
  public Document document(String subject) {
    Document document =
        new Document("Calibration from " + subject, good() ? Tone.GOOD : Tone.WARN, verdict());
    warnings().forEach(document::warn);
    document.explanation().bullets(outlook());
    document.body().paragraph(span()).bullets(notes()).table("The model", pairs());
    for (FurtherChannel channel : FurtherChannel.ALL) {
      document.body().table("The model of " + channel.description(), channel(channel.name()));
    }
    document
        .body()
        .table("The range prediction, for the measured level", prediction().pairs())
        .table("The fast monitor's filters", filters())
        .table("Left out", omissions());
    return document;
  }

  /**
   * Adds the noise charts, and the findings and charts of a replay of the same data with the new
   * model.
   */
  public void addCheck(Document document, ReplayFindings check, RunFigures run) {
    ReplayVerdict replayed = check.verdict();
    document.explanation().paragraph("Replayed with the new model: " + replayed.headline() + ".");
    replayed.warnings().forEach(document::warn);
    new ServiceFindings(check.tally()).addCausesTo(document.explanation());
    if (replayed.tone() != Tone.GOOD) {
      document.lowerTo(Tone.WARN);
    }
    for (PairFit fit : calibration.pairs()) {
      NoiseFigures.addTo(document, fit.survey(), check.model());
      document.body().pageOnly(page -> page.bullets(List.of(factors(fit.model().sigma()))));
    }
    document
        .body()
        .heading("The same data, replayed with the model")
        .table(check.summary())
        .paragraph("A model always fits its own data. Check it on another day before service.")
        .pageOnly(page -> run.addTo(page, check.tally(), List.of()))
        .table("Events", check.events());
    check.notices().addTo(document);
  }

  private static String factors(SigmaModel sigma) {
    String factors =
        new TreeMap<>(sigma.factors())
            .entrySet().stream()
                .map(factor -> Text.format("%s %.2f", factor.getKey(), factor.getValue()))
                .collect(Collectors.joining(", "));
    return Text.format("Factors: %s; any other satellite %.2f.", factors, sigma.unseenFactor());
  }
}
