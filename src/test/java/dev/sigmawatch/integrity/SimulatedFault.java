package dev.sigmawatch.integrity;

import java.util.SplittableRandom;

/**
 * Plays a noise fault on one satellite through the rules of docs/method.md, from its onset to its
 * alarm, and compares the true position error with the published level. It uses no product code.
 * Lengths are in nominal sigmas, and an arc's true constant is zero.
 */
final class SimulatedFault {
  private static final double K = 1.84839;
  private static final double K_FF = 4.52639;

  /** How the noise at an epoch follows that of the last sample. */
  enum Noise {
    /** It is the same, as it is at the epoch of the sample itself. */
    HELD,
    /** Gauss-Markov with a time constant of half the period, at any time in the period. */
    DECAYING,
    WHITE
  }

  private final SplittableRandom random = new SplittableRandom(12);
  private final double ratio;

  double buffer = 1.5;
  double gate = 4.5;
  double cap = Double.POSITIVE_INFINITY;
  double threshold = 30;
  Noise noise = Noise.HELD;

  /** How many samples the constant has had when the fault starts. */
  int healthySamples;

  /** The carrier slips after this many faulty samples, again and again. */
  int samplesPerArc = Integer.MAX_VALUE;

  /** The satellite's share of the position's sigma. */
  double share = 1;

  /** The variance of the other satellites' constants. */
  double othersVariance;

  SimulatedFault(double ratio) {
    this.ratio = ratio;
  }

  /** The mean number of sample periods for which one fault puts the error above the level. */
  double misleadingPeriods(int faults) {
    long periods = 0;
    for (int i = 0; i < faults; i++) {
      periods += playOne();
    }
    return (double) periods / faults;
  }

  private int playOne() {
    int count = healthySamples;
    double constant = count == 0 ? 0 : random.nextGaussian() / Math.sqrt(count);
    int misleading = count >= 2 && misleads(faulty(), constant, 1.0 / count) ? 1 : 0;
    double sum = 0;
    for (int taken = 1; ; taken++) {
      double sample = faulty();
      boolean passes = false;
      if (count > 0) {
        double z = (sample - constant) / Math.sqrt(1 + 1.0 / count);
        sum = Math.max(0, sum + Math.min(z * z, cap) - K);
        passes = Math.abs(z) <= gate;
      }
      if (sum > threshold) {
        return misleading;
      }
      if (passes) {
        constant += (sample - constant) / ++count;
      } else if (count < 2) {
        constant = sample;
        count = 1;
      }
      if (count >= 2 && misleads(epochAfter(sample), constant, 1.0 / count)) {
        misleading++;
      }
      if (taken % samplesPerArc == 0) {
        count = 0;
      }
    }
  }

  private double faulty() {
    return ratio * random.nextGaussian();
  }

  private double epochAfter(double sample) {
    if (noise == Noise.HELD) {
      return sample;
    }
    double correlation = noise == Noise.WHITE ? 0 : Math.exp(-2 * random.nextDouble());
    return correlation * sample + Math.sqrt(1 - correlation * correlation) * faulty();
  }

  private boolean misleads(double error, double constant, double variance) {
    double seen = error - constant;
    if (Math.abs(seen) > gate * Math.sqrt(1 + variance)) {
      return false;
    }
    double othersShare = Math.sqrt(1 - share * share);
    double othersError = random.nextGaussian();
    // Their constants hold their present noise too, as they do at a sample.
    double othersSeen =
        (1 - othersVariance) * othersError
            + Math.sqrt(othersVariance * (1 - othersVariance)) * random.nextGaussian();
    double unseenSigma =
        Math.sqrt(share * share * variance + othersShare * othersShare * othersVariance);
    double checked =
        Math.abs(share * seen + othersShare * othersSeen) + K_FF * buffer * unseenSigma;
    return Math.abs(share * error + othersShare * othersError) > Math.max(K_FF * buffer, checked);
  }
}
