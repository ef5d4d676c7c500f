package dev.sigmawatch.calibration;

import dev.sigmawatch.integrity.Gaussian;
import java.util.stream.DoubleStream;

/** Compares measured tails with those of a zero-mean Gaussian. Probabilities are two-sided. */
final class Overbound {
  /** A tail probability is supported when this many independent samples lie in the tail. */
  private static final double SUPPORTING_SAMPLES = 5;

  /** The core of the distribution, inside one sigma, does not affect the integrity risk. */
  private static final double CORE_PROBABILITY = 0.3;

  /** The probabilities that are checked stand this factor apart. */
  private static final double STEP = 1.05;

  private final double[] sizes;
  private final double supportedProbability;

  Overbound(DoubleStream zs, double independentSamples) {
    sizes = zs.map(Math::abs).sorted().toArray();
    supportedProbability = Math.min(CORE_PROBABILITY, SUPPORTING_SAMPLES / independentSamples);
  }

  /**
   * The sigma of the narrowest Gaussian whose tails lie above the measured ones, out to this
   * probability or as far as the samples support.
   */
  double margin(double leastProbability) {
    double margin = 0;
    for (double probability = Math.max(leastProbability, supportedProbability);
        probability <= CORE_PROBABILITY;
        probability *= STEP) {
      margin = Math.max(margin, neededAt(probability));
    }
    return margin;
  }

  /** How far out a Gaussian of this sigma bounds the measured tails. */
  double tailProbability(double margin) {
    double bounded = supportedProbability;
    for (double probability = supportedProbability;
        probability <= CORE_PROBABILITY;
        probability *= STEP) {
      bounded = neededAt(probability) > margin ? probability * STEP : bounded;
    }
    return bounded;
  }

  private double neededAt(double probability) {
    double size = sizes[Math.max(0, sizes.length - (int) Math.ceil(probability * sizes.length))];
    return size / Gaussian.inverseTail(probability / 2);
  }
}
