package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.GpsTime;

/**
 * The latest unbroken run of one-second changes in an arc's code minus carrier. Faster data is
 * thinned.
 */
public final class OneSecondChanges {
  /** Newest first. */
  private final double[] changesMeters;

  private int run;
  private boolean started;
  private long lastNanos;
  private double lastMeters;

  public OneSecondChanges(int capacity) {
    changesMeters = new double[capacity];
  }

  /** Whether data at this interval has an epoch every second. */
  public static boolean suits(double intervalSeconds) {
    double seconds =
        EpochCadence.samplePeriodSeconds(WhiteningFilter.INTERVAL_SECONDS, intervalSeconds);
    return seconds <= WhiteningFilter.INTERVAL_SECONDS + EpochCadence.TAG_TOLERANCE_SECONDS;
  }

  /** Takes an epoch's value, and says whether it added a change to a full run. */
  public boolean add(GpsTime time, double codeMinusCarrierMeters) {
    double lateSeconds =
        started
            ? GpsTime.seconds(time.nanos() - lastNanos) - WhiteningFilter.INTERVAL_SECONDS
            : Double.POSITIVE_INFINITY;
    if (lateSeconds < -EpochCadence.TAG_TOLERANCE_SECONDS) {
      return false;
    }
    if (lateSeconds > EpochCadence.TAG_TOLERANCE_SECONDS) {
      run = 0;
    } else {
      System.arraycopy(changesMeters, 0, changesMeters, 1, changesMeters.length - 1);
      changesMeters[0] = codeMinusCarrierMeters - lastMeters;
      run = Math.min(run + 1, changesMeters.length);
    }
    started = true;
    lastNanos = time.nanos();
    lastMeters = codeMinusCarrierMeters;
    return run == changesMeters.length;
  }

  /** What the filter fails to predict of the newest change. */
  public double residualMeters(double[] coefficients) {
    return residualMeters(changesMeters, 0, coefficients);
  }

  /** The same for the change at an index of a run that is ordered newest first. */
  public static double residualMeters(double[] changesMeters, int at, double[] coefficients) {
    double meters = changesMeters[at];
    for (int lag = 0; lag < coefficients.length; lag++) {
      meters -= coefficients[lag] * changesMeters[at + lag + 1];
    }
    return meters;
  }

  /**
   * Returns a copy of the run, newest first, and counts only its newest {@code keep} changes toward
   * the next.
   */
  public double[] take(int keep) {
    run = keep;
    return changesMeters.clone();
  }
}
