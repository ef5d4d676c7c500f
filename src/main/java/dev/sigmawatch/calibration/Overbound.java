package dev.sigmawatch.calibration;

import dev.sigmawatch.integrity.Gaussian;
import java.util.stream.DoubleStream;

/**
 * A zero-mean Gaussian whose two tails lie above the measured ones.
 *
 * @param margin its sigma, in units of the measured z
 * @param tailProbability how far out the bound was checked
 */
record Overbound(double margin, double tailProbability) {
  /** A tail probability is supported when this many independent samples lie beyond it. */
  private static final double SUPPORTING_SAMPLES = 5;

  /** The core of the distribution, inside one sigma, takes no part in any risk. */
  private static final double CORE_PROBABILITY = 0.3;

  /** The probabilities that are checked stand this factor apart. */
  private static final double STEP = 1.05;

  /** The measured tails are a sample too, and the next day's may be this much wider. */
  private static final double TAIL_ALLOWANCE = 1.1;

  /** The least margin of a calibration over one day. It falls with the root of the span. */
  private static final double DAY_MARGIN = 1.26;

  private static final double LONG_SPAN_MARGIN = 1.2;
  private static final double SHORT_SPAN_MARGIN = 1.38;

  /**
   * The margin for data that the calibration has not seen. Other passes meet other reflectors and
   * other weather, and the shorter the calibration, the fewer of them it has met.
   */
  double marginBeyond(double spanSeconds) {
    double least = 1 + (DAY_MARGIN - 1) * Math.sqrt(86_400 / spanSeconds);
    return Math.max(
        margin * TAIL_ALLOWANCE, Math.max(LONG_SPAN_MARGIN, Math.min(SHORT_SPAN_MARGIN, least)));
  }

  static Overbound of(DoubleStream zs, double independentSamples) {
    double[] sizes = zs.map(Math::abs).sorted().toArray();
    double tail = Math.min(CORE_PROBABILITY, SUPPORTING_SAMPLES / independentSamples);
    double margin = 1;
    for (double probability = tail; probability <= CORE_PROBABILITY; probability *= STEP) {
      double size = sizes[Math.max(0, sizes.length - (int) Math.ceil(probability * sizes.length))];
      margin = Math.max(margin, size / Gaussian.inverseTail(probability / 2));
    }
    return new Overbound(margin, tail);
  }
}
