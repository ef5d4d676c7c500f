package dev.sigmawatch.integrity;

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
    LeaveOneOutSums sums = new LeaveOneOutSums(satellites);
    int alarms = 0;
    int periods = 0;
    for (; alarms < MAX_ALARMS && periods < MAX_UPDATES / (satellites * satellites); periods++) {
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
