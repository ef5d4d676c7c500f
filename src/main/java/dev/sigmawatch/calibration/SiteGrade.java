package dev.sigmawatch.calibration;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairModel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.hipparchus.distribution.continuous.GammaDistribution;

/** What cross-validation says of a site with at least one curve, in sentences. */
public record SiteGrade(Calibration calibration) {
  /** Geodetic stations with a clear sky stay below this margin after a day. */
  private static final double ORDINARY_MARGIN = 1.3;

  private static final double NOTABLE_ALARMS_PER_DAY = 0.2;

  /** A site with so many weaknesses is a hard one. */
  private static final int HARD_WEAKNESSES = 3;

  /** A pair's noise over the default curve's, between 15° and 75°. */
  public static double timesDefault(PairModel model) {
    return DoubleStream.of(15, 30, 45, 60, 75)
        .map(deg -> model.sigma().rms().metersAt(deg) / NoiseModel.defaultSigmaMeters(deg))
        .average()
        .orElseThrow();
  }

  /** The grade (good, fair, hard or unfit), with the noise and the weaknesses behind it. */
  public String grade() {
    List<String> weaknesses = weaknesses();
    return Text.format(
        "The site is %s: its noise is %.2f times the default curve, %s.",
        name(),
        noise(),
        weaknesses.isEmpty()
            ? "with independent samples and ordinary tails"
            : "and it has " + String.join("; ", weaknesses));
  }

  /** The grade alone. */
  public String name() {
    if (calibration.pairs().stream().noneMatch(fit -> fit.model().isIndependent())) {
      return "unfit for the integrity claim";
    }
    return weaknesses().isEmpty() ? "good" : isHard() ? "hard" : "fair";
  }

  public boolean isHard() {
    return weaknesses().size() >= HARD_WEAKNESSES;
  }

  private double noise() {
    return calibration.pairs().stream()
            .mapToDouble(fit -> timesDefault(fit.model()) * fit.model().samples())
            .sum()
        / samples();
  }

  private List<String> weaknesses() {
    List<String> weaknesses = new ArrayList<>();
    if (noise() > 1) {
      weaknesses.add("more noise than a geodetic station");
    }
    if (any(model -> !model.sampling().correlation().isNone())) {
      weaknesses.add("slow multipath or smoothed code");
    }
    if (any(model -> Double.isFinite(model.sampling().cap()))) {
      weaknesses.add("heavy tails");
    }
    if (any(model -> model.sigma().margin() > ORDINARY_MARGIN)) {
      weaknesses.add("noise that is hard to foretell");
    }
    if (expectedAlarms() / days() > NOTABLE_ALARMS_PER_DAY) {
      weaknesses.add("frequent false alarms");
    }
    return weaknesses;
  }

  /** The false alarms to expect. */
  public String forecast() {
    // The upper limit of a Poisson mean, given this count.
    double atMost =
        new GammaDistribution(expectedAlarms() + 1, 1).inverseCumulativeProbability(0.95);
    return Text.format(
        "Expect about %s false alarms a day on days like these, and with 95%% confidence fewer than %s (measured by leaving out %s in turn; more days narrow this).",
        rate(expectedAlarms() / days()),
        rate(atMost / days()),
        calibration.pairs().stream().anyMatch(fit -> fit.forecast().byDay()) ? "days" : "passes");
  }

  private static String rate(double perDay) {
    return Text.format(perDay < 0.1 ? "%.3f" : perDay < 1 ? "%.2f" : "%.1f", perDay);
  }

  /** In as much data again. No margin is trusted to do better than the design. */
  private double expectedAlarms() {
    double designed = calibration.facts().integrityCase().monitor().falseAlarmPerSample();
    return calibration.pairs().stream()
        .mapToDouble(
            fit -> Math.max(fit.forecast().alarmsExpected(), designed * fit.model().samples()))
        .sum();
  }

  private double samples() {
    return calibration.pairs().stream().mapToInt(fit -> fit.model().samples()).sum();
  }

  private double days() {
    return calibration.coverage().seconds() / 86_400;
  }

  private boolean any(Predicate<PairModel> test) {
    return calibration.pairs().stream().map(PairFit::model).anyMatch(test);
  }
}
