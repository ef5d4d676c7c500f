package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The terms on which a model is used under some settings. The integrity case rests on independent
 * samples, so a curve whose samples are not independent carries no claim. Beside sound curves it is
 * set aside, and its satellites are not used. With none, the station runs on it and claims nothing.
 */
final class ModelTerms {
  /** Samples this much closer than at the calibration may correlate in ways that it did not see. */
  private static final double SHORTEST_PERIOD_SHARE = 0.75;

  private final MonitorSettings settings;
  private final IntegritySettings integrity;
  private final NoiseModel model;
  private final boolean independent;
  private final List<Notice> objections = new ArrayList<>();
  private IntegrityCase integrityCase;
  private List<Notice> notices = List.of();

  ModelTerms(
      NoiseModel given,
      MonitorSettings settings,
      IntegritySettings integrity,
      double periodSeconds) {
    this.settings = settings;
    this.integrity = integrity;
    Map<PairKey, PairModel> sound = new TreeMap<>();
    new TreeMap<>(given.pairs())
        .forEach(
            (key, pair) -> {
              String flaw = flaw(pair);
              if (flaw == null) {
                sound.put(key, pair);
              } else {
                objections.add(
                    Notice.warning(
                        "dependent " + key,
                        "the curve of " + key + " carries no integrity claim: " + flaw));
              }
            });
    independent = objections.isEmpty() || !sound.isEmpty();
    model = objections.isEmpty() || sound.isEmpty() ? given : given.withPairs(sound);
    integrityCase = evaluate(periodSeconds);
  }

  private @Nullable String flaw(PairModel pair) {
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

  /** The model less the curves that are set aside. */
  NoiseModel model() {
    return model;
  }

  /** Takes the sample period that the data really gives, and returns the case for it. */
  IntegrityCase at(double periodSeconds) {
    if (periodSeconds != integrityCase.samplePeriodSeconds()) {
      integrityCase = evaluate(periodSeconds);
    }
    return integrityCase;
  }

  /** With the lowest cap that any curve asks for, unless only the plain test keeps the budget. */
  IntegrityCase integrityCase() {
    return integrityCase;
  }

  boolean allowClaim() {
    return independent;
  }

  /** What the operator should know of these terms. */
  List<Notice> notices() {
    return notices;
  }

  private IntegrityCase evaluate(double periodSeconds) {
    List<Notice> found = new ArrayList<>(objections);
    double cap =
        model.pairs().values().stream()
            .mapToDouble(pair -> Math.max(pair.sampling().cap(), Thresholds.leastCap(settings)))
            .min()
            .orElse(Thresholds.NO_CAP);
    IntegrityCase chosen = Design.evaluate(settings, integrity, periodSeconds, cap);
    if (!chosen.feasible() && cap != Thresholds.NO_CAP) {
      IntegrityCase plain = Design.evaluate(settings, integrity, periodSeconds);
      if (plain.feasible()) {
        found.add(
            Notice.warning(
                "cap",
                Text.format(
                    "the model's cap of %.0f is not used, since it would miss the integrity budget; to use it, %s",
                    cap, Design.remedy(chosen))));
        chosen = plain;
      }
    }
    notices = List.copyOf(found);
    return chosen;
  }
}
