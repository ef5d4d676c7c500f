package dev.sigmawatch.noise;

/**
 * The calibrated noise of one pair on a {@link FurtherChannel}, once its filter has settled.
 *
 * @param noise has no code bias, since a user removes that of the raw code
 * @param smoothingSeconds the time constant that it was calibrated with
 * @param intervalSeconds between the epochs that were filtered
 */
public record ChannelModel(PairModel noise, double smoothingSeconds, double intervalSeconds) {
  /**
   * The sigma once a filter with this time constant has settled. One that is shorter than the
   * calibration's leaves more noise, but never more than the raw code has.
   */
  public double settledSigmaMeters(Measurement at, double timeConstantSeconds, double rawMeters) {
    double meters = NominalNoise.of(noise, at.satellite(), null).sigmaMeters(at);
    double excess =
        SmoothingFilter.settledNoiseShare(timeConstantSeconds, intervalSeconds)
            / SmoothingFilter.settledNoiseShare(smoothingSeconds, intervalSeconds);
    return Math.max(meters, Math.min(meters * Math.sqrt(excess), rawMeters));
  }
}
