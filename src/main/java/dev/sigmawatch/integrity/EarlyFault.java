package dev.sigmawatch.integrity;

import java.util.SplittableRandom;

/**
 * A fault that starts one sample into an arc. The arc's constant is then estimated mostly from
 * faulty samples and absorbs some of them, so the alarm comes later. The z are no longer
 * independent, which rules out the Markov chain, so this is a seeded simulation.
 */
final class EarlyFault {
  private static final long SEED = 1;
  private static final int SAMPLES = 2_000_000;

  /** With fewer alarms than this the mean is not good to a few percent. */
  private static final int MIN_ALARMS = 1000;

  private EarlyFault() {}

  /** The mean number of samples to an alarm; NaN for a fault so slight that alarms are too rare. */
  static double samplesToAlarm(CusumDesign test, double faultRatio) {
    SplittableRandom random = new SplittableRandom(SEED);
    long samples = 0;
    long earlySamples = 0;
    long plainSamples = 0;
    for (int alarms = 0; samples < SAMPLES; alarms++) {
      double constant = random.nextGaussian();
      double earlySum = 0;
      double plainSum = 0;
      for (int seen = 1; Math.min(earlySum, plainSum) <= test.threshold(); seen++) {
        double noise = faultRatio * random.nextGaussian();
        if (earlySum <= test.threshold()) {
          double gain = 1.0 / (seen + 1);
          earlySum = Math.max(0, earlySum + test.score((noise - constant) * Math.sqrt(1 - gain)));
          constant += gain * (noise - constant);
          earlySamples++;
        }
        if (plainSum <= test.threshold()) {
          plainSum = Math.max(0, plainSum + test.score(noise));
          plainSamples++;
        }
        if (++samples > SAMPLES && alarms < MIN_ALARMS) {
          return Double.NaN;
        }
      }
    }
    // The same noise with a known constant has an exact answer, so most of the chance cancels.
    return test.samplesToAlarm(faultRatio) * earlySamples / plainSamples;
  }
}
