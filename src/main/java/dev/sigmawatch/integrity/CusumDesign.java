package dev.sigmawatch.integrity;

/**
 * The test C = max(0, C + min(z², cap) − k), which alarms when C exceeds the threshold.
 *
 * @param cap infinite for a test without one
 */
public record CusumDesign(double k, double cap, double threshold) {
  private static final double LARGEST_SQUARE = 1e12;

  /** What a sample adds to the sum. A huge or NaN z gives a large but finite score. */
  public double score(double z) {
    double square = z * z;
    return Math.min(square <= LARGEST_SQUARE ? square : LARGEST_SQUARE, cap) - k;
  }

  /** The sum after one more sample. */
  public double next(double sum, double z) {
    return Math.max(0, sum + score(z));
  }

  /** The mean number of samples to an alarm from a sum of zero, when z has this sigma. */
  public double samplesToAlarm(double sigmaRatio) {
    return samplesToAlarm(sigmaRatio, 0);
  }

  /** The same from a sum of {@code headStart} times the threshold. */
  public double samplesToAlarm(double sigmaRatio, double headStart) {
    return new RunLength(this, sigmaRatio).from(headStart * threshold);
  }
}
