package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.noise.ChannelModel;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How a channel may use a model under the settings. The CUSUMs need independent samples, so a curve
 * whose samples correlate is set aside, and its satellites are not used. If every curve is so, the
 * station runs on them and claims nothing.
 */
public final class ModelTerms {
  /** Samples this much closer than at the calibration may correlate in ways that it did not see. */
  private static final double SHORTEST_PERIOD_SHARE = 0.75;

  private final NoiseModel model;

  /** For a channel with curves of its own, those of the pairs that it uses. */
  private final Map<PairKey, ChannelModel> curves;

  private final MonitorSettings settings;
  private final IntegritySettings integrity;

  /** The lowest cap on z² that any curve asks for. */
  private final double wantedCap;

  private final boolean independent;

  /** Why each curve that is not independent carries no claim. */
  private final List<String> flaws;

  /** Begins each notice. */
  private final String subject;

  private IntegrityCase integrityCase;
  private List<Notice> notices = List.of();

  private ModelTerms(
      NoiseModel model,
      Map<PairKey, ChannelModel> curves,
      MonitorSettings settings,
      IntegritySettings integrity,
      double wantedCap,
      boolean independent,
      List<String> flaws,
      String subject) {
    this.model = model;
    this.curves = curves;
    this.settings = settings;
    this.integrity = integrity;
    this.wantedCap = wantedCap;
    this.independent = independent;
    this.flaws = flaws;
    this.subject = subject;
    integrityCase = evaluate(settings.samplePeriodSeconds());
  }

  /** For the raw code, on which the station's own levels rest. */
  public static ModelTerms of(
      NoiseModel given, MonitorSettings settings, IntegritySettings integrity) {
    Map<PairKey, PairModel> sound = new TreeMap<>(given.pairs());
    List<String> flaws = new ArrayList<>();
    new TreeMap<>(given.pairs())
        .forEach(
            (key, pair) -> {
              String flaw = flaw(pair, settings);
              if (flaw != null) {
                sound.remove(key);
                flaws.add("the curve of " + key + " carries no integrity claim: " + flaw);
              }
            });
    NoiseModel model = flaws.isEmpty() || sound.isEmpty() ? given : given.withPairs(sound);
    double cap =
        model.pairs().values().stream()
            .mapToDouble(pair -> Math.max(pair.sampling().cap(), Thresholds.leastCap(settings)))
            .min()
            .orElse(Thresholds.NO_CAP);
    return new ModelTerms(
        model, Map.of(), settings, integrity, cap, flaws.isEmpty() || !sound.isEmpty(), flaws, "");
  }

  /** For the channel that the approaches fly on. */
  public static ModelTerms ofApproaches(
      NoiseModel given, MonitorSettings settings, IntegritySettings integrity) {
    return new SmoothedChannel(settings, integrity).terms(of(given, settings, integrity).model());
  }

  /** These terms, for a channel whose curves are a part of a whole model. */
  ModelTerms forChannel(NoiseModel whole, Map<PairKey, ChannelModel> own, String noticePrefix) {
    return new ModelTerms(
        whole, own, settings, integrity, wantedCap, independent, flaws, noticePrefix);
  }

  private static @Nullable String flaw(PairModel pair, MonitorSettings settings) {
    if (!pair.isIndependent()) {
      return Text.format(
          "its samples correlate at %.2f even when whitened. Turn smoothing off in the receiver or lengthen monitor.sample_period_s, and calibrate again",
          pair.sampling().correlationLeft());
    }
    if (settings.samplePeriodSeconds() < SHORTEST_PERIOD_SHARE * pair.sampling().periodSeconds()) {
      return Text.format(
          "it was calibrated for samples %.0f s apart, and monitor.sample_period_s is %.0f. Calibrate again with this configuration",
          pair.sampling().periodSeconds(), settings.samplePeriodSeconds());
    }
    return null;
  }

  /** Takes the sample period that the data really gives. */
  public void setSamplePeriod(double seconds) {
    if (seconds != integrityCase.samplePeriodSeconds()) {
      integrityCase = evaluate(seconds);
    }
  }

  /** With the model's cap, unless only the plain test keeps the budget. */
  private IntegrityCase evaluate(double periodSeconds) {
    List<String> remarks = new ArrayList<>(flaws);
    IntegrityCase chosen = Design.evaluate(settings, integrity, periodSeconds, wantedCap);
    if (!chosen.feasible() && wantedCap != Thresholds.NO_CAP) {
      IntegrityCase plain = Design.evaluate(settings, integrity, periodSeconds);
      if (plain.feasible()) {
        remarks.add(
            Text.format(
                "the model's cap of %.0f is not used, since it would miss the integrity budget; to use it, %s",
                wantedCap, Design.remedy(chosen)));
        chosen = plain;
      }
    }
    notices =
        remarks.stream().map(remark -> Notice.warning(subject + remark, subject + remark)).toList();
    return chosen;
  }

  /** The model less the curves that are set aside. */
  public NoiseModel model() {
    return model;
  }

  /** The channel's own curve for a pair; null if it has none that it may use. */
  public @Nullable ChannelModel curve(PairKey pair) {
    return curves.get(pair);
  }

  /** At the sample period that the data gives. */
  public IntegrityCase integrityCase() {
    return integrityCase;
  }

  /** Whether the curves in use have independent samples. */
  public boolean areIndependent() {
    return independent;
  }

  /** What the operator should know of these terms. */
  public List<Notice> notices() {
    return notices;
  }
}
