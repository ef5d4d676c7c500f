package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Smoothing;

/**
 * Notices that the code has been smoothed, which leaves the monitors nothing to see. Against a
 * calibrated model the noise itself tells. On the default curve only the stream's word does.
 */
final class BlindnessWatch {
  private static final int WINDOW = 100;
  private static final double BLIND_RMS = 0.3;

  /** A little above {@link #BLIND_RMS}, so that the verdict does not flap. */
  private static final double SEEING_RMS = 0.35;

  /** A latch could clear on fewer samples than the full window, so doubt starts sooner. */
  private static final int DOUBT_WINDOW = 20;

  /**
   * A constant that was estimated during a fault keeps z large after smoothing is turned on. The
   * change from one sample to the next has no constant in it, so doubt looks at that too.
   */
  private static final double DOUBT_CHANGE_RMS = 0.2;

  private final double[] zs = new double[WINDOW];
  private final double[] changes = new double[WINDOW];
  private long count;
  private boolean tooQuiet;
  private boolean doubtful;
  private boolean declared;

  /**
   * Takes a sample against a calibrated sigma, and its change from the one before in units of that
   * change's sigma.
   */
  void add(double z, double change) {
    zs[(int) (count % WINDOW)] = z;
    changes[(int) (count % WINDOW)] = change;
    count++;
    doubtful =
        count >= DOUBT_WINDOW
            && (rmsOfLast(zs, DOUBT_WINDOW) < BLIND_RMS
                || rmsOfLast(changes, DOUBT_WINDOW) < DOUBT_CHANGE_RMS);
    tooQuiet = count >= WINDOW && rmsOfLast(zs, WINDOW) < (tooQuiet ? SEEING_RMS : BLIND_RMS);
  }

  private double rmsOfLast(double[] ring, int samples) {
    double sum = 0;
    for (long i = count - samples; i < count; i++) {
      double value = ring[(int) (i % WINDOW)];
      sum += value * value;
    }
    return Math.sqrt(sum / samples);
  }

  void onEpoch(Smoothing smoothing, boolean modelInUse) {
    declared = !modelInUse && smoothing.exceedsOneMinute();
  }

  /** Starts afresh, because the samples so far were tested against another model. */
  void forget() {
    count = 0;
    tooQuiet = false;
    doubtful = false;
  }

  boolean isTooQuiet() {
    return tooQuiet;
  }

  boolean isBlind() {
    return tooQuiet || declared;
  }

  /** Whether a quiet sample may count toward clearing a latch. */
  boolean trustsQuiet() {
    return !isBlind() && !doubtful;
  }
}
