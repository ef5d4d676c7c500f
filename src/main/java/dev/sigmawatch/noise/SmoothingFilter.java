package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.GpsTime;

/**
 * Carrier smoothing as an aircraft does it, seen in code minus carrier: the mean of an arc's epochs
 * until that is as long as the time constant, and a first-order low-pass from then on.
 */
public final class SmoothingFilter {
  private final double timeConstantSeconds;
  private long startNanos;
  private long lastNanos;
  private long epochs;
  private double meters;
  private double noiseShare = 1;

  public SmoothingFilter(double timeConstantSeconds) {
    this.timeConstantSeconds = timeConstantSeconds;
  }

  /** The {@link #noiseShare} of a filter that has long had epochs at this interval. */
  static double settledNoiseShare(double timeConstantSeconds, double intervalSeconds) {
    double weight = Math.min(1, intervalSeconds / timeConstantSeconds);
    return weight / (2 - weight);
  }

  /** Takes the next epoch, and returns the smoothed value. */
  public double add(GpsTime time, double rawMeters) {
    double weight =
        epochs == 0 ? 1 : GpsTime.seconds(time.nanos() - lastNanos) / timeConstantSeconds;
    lastNanos = time.nanos();
    if (weight >= 1) {
      startNanos = epochs == 0 ? lastNanos : startNanos;
      epochs = 1;
      meters = rawMeters;
      noiseShare = 1;
    } else {
      weight = Math.max(weight, 1.0 / ++epochs);
      meters += weight * (rawMeters - meters);
      noiseShare = (1 - weight) * (1 - weight) * noiseShare + weight * weight;
    }
    return meters;
  }

  public void restart() {
    epochs = 0;
  }

  /** The share of the variance of white noise that is left in the latest value. */
  double noiseShare() {
    return noiseShare;
  }

  /** Whether it has run for two time constants, after which its start hardly shows. */
  boolean isSettled() {
    return GpsTime.seconds(lastNanos - startNanos) >= 2 * timeConstantSeconds;
  }
}
