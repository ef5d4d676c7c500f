package dev.sigmawatch.integrity;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The station monitor under a fault on every satellite, by seeded simulation. Its statistic is the
 * least of the sums that each leave out one satellite, which crosses the threshold later than any
 * one of them: the Markov chain for one sum would promise too much.
 */
final class SiteWideFault {
  private static final long SEED = 1;
  private static final int MAX_ALARMS = 2000;

  /** Bounds the work for slight faults, which take long to alarm. */
  private static final int MAX_UPDATES = 2_000_000;

  private SiteWideFault() {}

  /**
   * The mean number of sample periods to an alarm; infinite when none came. All satellites are
   * sampled together at the end of a period, which is the slowest way.
   */
  static double periodsToAlarm(CusumDesign test, int satellites, double faultRatio) {
    SplittableRandom random = new SplittableRandom(SEED);
    double[] sums = new double[satellites];
    int alarms = 0;
    int periods = 0;
    for (; alarms < MAX_ALARMS && periods < MAX_UPDATES / (satellites * satellites); periods++) {
      for (int satellite = 0; satellite < satellites; satellite++) {
        double step = test.score(faultRatio * random.nextGaussian());
        double own = sums[satellite];
        for (int i = 0; i < satellites; i++) {
          sums[i] = Math.max(0, sums[i] + step);
        }
        sums[satellite] = own;
      }
      double least = Double.POSITIVE_INFINITY;
      for (double sum : sums) {
        least = Math.min(least, sum);
      }
      if (least > test.threshold()) {
        alarms++;
        Arrays.fill(sums, 0);
      }
    }
    return (double) periods / alarms;
  }
}
