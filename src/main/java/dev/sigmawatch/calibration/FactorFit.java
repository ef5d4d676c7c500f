package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.SigmaModel;
import java.util.Map;
import java.util.TreeMap;

/**
 * Fits each satellite's factor on a curve. The logarithms of the factors are taken as draws from
 * one normal distribution, so a satellite with little data is drawn toward the rest.
 */
final class FactorFit {
  /**
   * The variance of the logarithm of an RMS, times the samples: 0.5 if Gaussian, more with real
   * tails.
   */
  private static final double SAMPLING_VARIANCE = 0.75;

  /**
   * The prior spread of the logarithms between satellites. The prior weighs as much as {@link
   * #PRIOR_SATELLITES} satellites.
   */
  private static final double PRIOR_SPREAD = 0.2;

  private static final double PRIOR_SATELLITES = 3;

  /** A satellite never seen is put this many spreads above the typical one. */
  private static final double UNSEEN_SPREADS = 2;

  /** However alike the satellites seen, the next may be of another block. */
  private static final double LEAST_SPREAD = 0.11;

  private static final double SMALLEST_FACTOR = 0.1;

  private final ElevationCurve curve;
  private final Map<Satellite, Estimate> estimates = new TreeMap<>();
  private final double meanLog;
  private final double spreadSquared;

  private record Estimate(double sum, double weight) {
    double log() {
      return Math.log(Math.max(SMALLEST_FACTOR, Math.sqrt(sum / weight)));
    }

    double variance() {
      return SAMPLING_VARIANCE / weight;
    }

    double reliability() {
      return 1 / (1 + variance() / (PRIOR_SPREAD * PRIOR_SPREAD));
    }
  }

  /** Gathers each satellite's variance against the curve's. */
  static final class Sums {
    private final double[] ratios = new double[Satellite.COUNT];
    private final double[] weights = new double[Satellite.COUNT];

    void add(Satellite satellite, double ratio, double samples) {
      ratios[satellite.index()] += samples * ratio;
      weights[satellite.index()] += samples;
    }
  }

  FactorFit(Sums sums, ElevationCurve curve) {
    this.curve = curve;
    for (int index = 0; index < Satellite.COUNT; index++) {
      if (sums.weights[index] > 0) {
        estimates.put(
            Satellite.ofIndex(index), new Estimate(sums.ratios[index], sums.weights[index]));
      }
    }
    double reliability = estimates.values().stream().mapToDouble(Estimate::reliability).sum();
    double mean =
        estimates.values().stream().mapToDouble(one -> one.reliability() * one.log()).sum()
            / reliability;
    double excess =
        estimates.values().stream()
            .mapToDouble(
                one -> one.reliability() * (Math.pow(one.log() - mean, 2) - one.variance()))
            .sum();
    meanLog = mean;
    spreadSquared =
        (Math.max(0, excess) + PRIOR_SATELLITES * PRIOR_SPREAD * PRIOR_SPREAD)
            / (reliability + PRIOR_SATELLITES);
  }

  /** The curve and factors that describe the data best, with a typical satellite at one. */
  SigmaModel likeliest() {
    return model(0, 1);
  }

  /** The same with each factor raised by its standard error, for data that the fit has not seen. */
  SigmaModel cautious(double margin) {
    return model(1, margin);
  }

  double samples(Satellite satellite) {
    Estimate estimate = estimates.get(satellite);
    return estimate == null ? 0 : estimate.weight;
  }

  /** A typical satellite's noise over the curve that was given. */
  double typicalLevel() {
    return Math.exp(meanLog);
  }

  boolean isEmpty() {
    return estimates.isEmpty();
  }

  private SigmaModel model(double standardErrors, double margin) {
    Map<Satellite, Double> factors = new TreeMap<>();
    estimates.forEach(
        (satellite, estimate) -> {
          double kept = spreadSquared / (spreadSquared + estimate.variance());
          factors.put(
              satellite,
              Math.exp(
                  kept * (estimate.log() - meanLog)
                      + standardErrors * Math.sqrt(kept * estimate.variance())));
        });
    double unseen =
        Math.exp(
            standardErrors * UNSEEN_SPREADS * Math.max(LEAST_SPREAD, Math.sqrt(spreadSquared)));
    return new SigmaModel(curve.times(Math.exp(meanLog)), Map.copyOf(factors), unseen, margin);
  }
}
