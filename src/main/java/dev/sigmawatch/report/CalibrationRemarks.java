package dev.sigmawatch.report;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.Correlation;
import dev.sigmawatch.calibration.Coverage;
import dev.sigmawatch.calibration.PairFit;
import dev.sigmawatch.calibration.SiteGrade;
import dev.sigmawatch.calibration.TailCheck;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.noise.ChannelModel;
import dev.sigmawatch.noise.FurtherChannel;
import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SigmaModel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The warnings and notes about a calibration, for the engineer who approves its model. */
record CalibrationRemarks(Calibration calibration) {
  /** Healthy satellites stay below this factor. */
  private static final double NOTABLE_FACTOR = 1.7;

  /** Healthy sites stay below this margin. */
  private static final double NOTABLE_MARGIN = 1.5;

  /** Stations with a clear sky stay below this many times the default curve. */
  private static final double NOTABLE_NOISE = 1.3;

  /** A GPS ground track takes a day to repeat. */
  private static final double WHOLE_SKY_HOURS = 20;

  /** The remarks that need no action. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (PairFit fit : calibration.pairs()) {
      PairModel model = fit.model();
      if (!model.codeBiases().isEmpty()) {
        notes.add(
            fit.key()
                + ": a code bias that follows elevation is removed for "
                + names(model.codeBiases().keySet())
                + ".");
      }
      GaussMarkov correlation = model.sampling().correlation();
      if (!correlation.isNone() && model.isIndependent()) {
        notes.add(
            Text.format(
                "%s: samples correlate, so the monitor whitens them. It takes %.0f%% of the variance to fade in %.0f s, which leaves a correlation of %.2f.",
                fit.key(),
                100 * correlation.share(),
                correlation.timeSeconds(),
                model.sampling().correlationLeft()));
      }
      if (Double.isFinite(model.sampling().cap())) {
        notes.add(
            Text.format(
                "%s: the tails are heavy, so the CUSUM caps each sample's z squared at %.0f.",
                fit.key(), model.sampling().cap()));
      }
    }
    Coverage coverage = calibration.coverage();
    coverage.unused().forEach(unused -> notes.add(describe(unused)));
    if (coverage.forgottenBefore() != null) {
      notes.add(
          "Left out: the data before "
              + coverage.forgottenBefore()
              + ", because a model is fitted to the latest weeks only.");
    }
    if (isNothingLeftOut()) {
      notes.add("Nothing was left out.");
    }
    return notes;
  }

  private boolean isNothingLeftOut() {
    return calibration.coverage().unused().isEmpty()
        && calibration.coverage().forgottenBefore() == null
        && calibration.thinPairs().isEmpty()
        && calibration.pairs().stream().allMatch(fit -> fit.omissions().isEmpty())
        && calibration.filters().stream().allMatch(fit -> fit.omissions().isEmpty());
  }

  private static String describe(Coverage.Unused unused) {
    String cause =
        switch (unused.cause()) {
          case NO_ORBIT -> "had no orbits (give them with --nav)";
          case SINGLE_FREQUENCY -> "had no signal pair";
          case UNHEALTHY -> "were flagged unhealthy";
          default -> "were below the mask, which leaves too little data for a curve,";
        };
    return Text.format(
        "Left out: %s satellites that %s in %.0f%% of their epochs: %s.",
        unused.constellation().label(), cause, 100 * unused.share(), names(unused.satellites()));
  }

  private static String names(Collection<Satellite> satellites) {
    return satellites.stream().sorted().map(Object::toString).collect(Collectors.joining(", "));
  }

  /** The remarks that limit the model's use. */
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
                          "The curve of %s stays %s: %s.",
                          key,
                          fallback(calibration.earlier().pairs().containsKey(key)),
                          samples < Calibration.MIN_SAMPLES
                              ? Text.format(
                                  "it gave %d of the %d samples needed",
                                  samples, Calibration.MIN_SAMPLES)
                              : Text.format("most of its %d samples look faulty", samples))));
      if (calibration.to().secondsSince(calibration.from()) < WHOLE_SKY_HOURS * 3600) {
        remarks.add(
            "Less than a day leaves parts of the sky and some satellites unseen. Calibrate again on a whole day before service.");
      }
    }
    remarks.addAll(ofCurves());
    if (calibration.facts().smoothing().exceedsOneMinute()) {
      remarks.add(
          "The stream declares smoothing ("
              + calibration.facts().smoothing().label()
              + "), so the model describes smoothed code, in which a fault shows late.");
    }
    return remarks;
  }

  /** The warnings about the curves that were fitted. */
  List<String> ofCurves() {
    List<String> remarks = new ArrayList<>();
    calibration.pairs().forEach(fit -> addWarnings(fit, remarks));
    return remarks;
  }

  private static String fallback(boolean hasEarlier) {
    return hasEarlier ? "that of --model" : "the default";
  }

  private void addWarnings(PairFit fit, List<String> remarks) {
    if (!fit.model().isIndependent()) {
      remarks.add(correlationWarning(fit));
    }
    for (FurtherChannel channel : FurtherChannel.ALL) {
      ChannelModel model = fit.model().channels().get(channel.name());
      if (model == null || !model.noise().isIndependent()) {
        remarks.add(
            Text.format(
                "%s: its %s, %s, so it is not used.",
                fit.key(),
                channel.description(),
                model == null
                    ? "gave too few samples for a sigma"
                    : "correlates even when whitened"));
      }
    }
    TailCheck tails = fit.survey().tails(fit.model());
    if (tails.fails()) {
      remarks.add(fit.key() + ": " + NoiseFigures.finding(tails) + ".");
    }
    double noise = SiteGrade.timesDefault(fit.model());
    if (noise > NOTABLE_NOISE) {
      remarks.add(
          Text.format(
              "%s: the noise is %.1f times the default curve. The model treats this as healthy, but a fault that lasts through the whole recording would look the same; check the antenna and its cable.",
              fit.key(), noise));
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
              + ". The model treats these as healthy; check that they are.");
    }
    if (sigma.margin() > NOTABLE_MARGIN) {
      remarks.add(
          Text.format(
              "%s: the held-out data needs a margin of %.2f. Look for a reflector in the report's sky map.",
              fit.key(), sigma.margin()));
    }
  }

  private String correlationWarning(PairFit fit) {
    IntegrityCase present = calibration.facts().integrityCase();
    String finding =
        Text.format(
            "%s: samples %.0f s apart are not independent, and still correlate at %.2f when whitened, so this curve carries no integrity claim.",
            fit.key(),
            present.monitor().samplePeriodSeconds(),
            fit.model().sampling().correlationLeft());
    Correlation correlation = fit.survey().correlation();
    double seconds = correlation.independentPeriodSeconds(present.samplePeriodSeconds());
    if (Double.isNaN(seconds)) {
      return finding
          + " No period that this data can show is independent; turn the receiver's smoothing off, or look for slow multipath.";
    }
    Double buffer =
        Design.evaluate(present.monitor(), present.integrity(), seconds).minBufferRatio();
    return finding
        + Text.format(" They are independent at monitor.sample_period_s: %.0f, ", seconds)
        + (buffer == null
            ? "at which no buffer ratio meets the budget."
            : Text.format(
                "which needs integrity.buffer_ratio: %.2f and a new calibration.",
                Math.ceil(buffer * 100) / 100));
  }
}
