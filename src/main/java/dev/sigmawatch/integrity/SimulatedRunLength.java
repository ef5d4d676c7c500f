package dev.sigmawatch.integrity;

import java.util.SplittableRandom;

/**
 * Times to an alarm by seeded simulation, where the Markov chain of {@link RunLength} does not
 * apply.
 */
final class SimulatedRunLength {
  private static final long SEED = 1;
  private static final int EARLY_SAMPLES = 2_000_000;

  /** With fewer alarms than this the mean is not good to a few percent. */
  private static final int EARLY_MIN_ALARMS = 1000;

  private static final int SITE_WIDE_MAX_ALARMS = 2000;

  /** Bounds the work for slight faults, which take long to alarm. */
  private static final int SITE_WIDE_MAX_UPDATES = 2_000_000;

  private SimulatedRunLength() {}

  /**
   * The mean number of samples to an alarm for a fault that starts one sample into an arc; NaN for
   * one so slight that alarms are too rare. The arc's constant is then estimated mostly from faulty
   * samples and absorbs some of them, so the alarm comes later, and the z are not independent.
   */
  static double earlySamplesToAlarm(CusumDesign test, double faultRatio) {
    SplittableRandom random = new SplittableRandom(SEED);
    long samples = 0;
    long earlySamples = 0;
    long plainSamples = 0;
    for (int alarms = 0; samples < EARLY_SAMPLES; alarms++) {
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
        if (++samples > EARLY_SAMPLES && alarms < EARLY_MIN_ALARMS) {
          return Double.NaN;
        }
      }
    }
    // The same noise with a known constant has an exact answer, so most of the sampling error
    // cancels.
    return test.samplesToAlarm(faultRatio) * earlySamples / plainSamples;
  }

  /**
   * The mean number of sample periods until the station monitor alarms under a fault on every
   * satellite; infinite when no alarm came. Its statistic is the least of the sums that each leave
   * out one satellite, which crosses the threshold later than the one sum of a Markov chain. All
   * satellites are sampled together at the end of a period, which is the slowest way.
   */
  static double siteWidePeriodsToAlarm(CusumDesign test, int satellites, double faultRatio) {
    SplittableRandom random = new SplittableRandom(SEED);
    LeaveOneOutSums sums = new LeaveOneOutSums(satellites);
    int alarms = 0;
    int periods = 0;
    for (;
        alarms < SITE_WIDE_MAX_ALARMS
            && periods < SITE_WIDE_MAX_UPDATES / (satellites * satellites);
        periods++) {
      for (int satellite = 0; satellite < satellites; satellite++) {
        sums.add(satellite, test.score(faultRatio * random.nextGaussian()));
      }
      if (sums.least() > test.threshold()) {
        alarms++;
        sums.fill(0);
      }
    }
    return (double) periods / alarms;
  }
}
