package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.GpsTime;

/**
 * The running estimate of an arc's constant. Each sample is compared with the samples before it and
 * only then added, which makes the z values independent and standard normal under the nominal
 * model. A mean that included the sample, or a moving one, would not.
 *
 * <p>Where samples correlate, it is a Kalman filter of two states: the constant, and a {@link
 * GaussMarkov} process of unit variance that each sample sees in proportion to its sigma. The
 * filter's innovations are then the independent values.
 */
final class ArcConstant {
  private final GaussMarkov correlation;
  private final double rootShare;
  private double meters;
  private double varianceSquareMeters;
  private double lastSampleMeters;

  // The slow state as it stood after the last sample, and the covariances of its error.
  private double slow;
  private double slowVariance = 1;
  private double covarianceMeters;

  /** Starts from an arc's first sample, which is not tested. */
  ArcConstant(double firstMeters, double sigmaMeters, GaussMarkov correlation) {
    this.correlation = correlation;
    rootShare = Math.sqrt(correlation.share());
    meters = firstMeters;
    lastSampleMeters = firstMeters;
    varianceSquareMeters = sigmaMeters * sigmaMeters;
    covarianceMeters = -rootShare * sigmaMeters;
  }

  ArcConstant(SavedConstant saved, GaussMarkov correlation) {
    this(saved.meters(), 0, correlation);
    varianceSquareMeters = saved.varianceSquareMeters();
    lastSampleMeters = saved.lastSampleMeters();
    slow = saved.slow();
    slowVariance = saved.slowVariance();
    covarianceMeters = saved.covarianceMeters();
  }

  SavedConstant save(GpsTime lastSample, GpsTime lastInConstant, int samples) {
    return new SavedConstant(
        lastSample,
        lastInConstant,
        samples,
        meters,
        varianceSquareMeters,
        lastSampleMeters,
        slow,
        slowVariance,
        covarianceMeters);
  }

  double meters() {
    return meters;
  }

  /** Notes a sample for {@link #change} alone. */
  void pass(double sampleMeters) {
    lastSampleMeters = sampleMeters;
  }

  void widen(double squareMeters) {
    varianceSquareMeters += squareMeters;
  }

  /** Rescales the state as if every sample so far had had this many times its sigma. */
  void rescale(double ratio) {
    varianceSquareMeters *= ratio * ratio;
    covarianceMeters *= ratio;
    slow /= ratio;
  }

  double noiseMeters(double sampleMeters) {
    return sampleMeters - meters;
  }

  /** The variance P of the constant's error. */
  double varianceSquareMeters() {
    return varianceSquareMeters;
  }

  /** The noise over √(s² + P), without the prediction from the Gauss-Markov state. */
  double z(double sampleMeters, double sigmaMeters) {
    return noiseMeters(sampleMeters) / Math.sqrt(sigmaMeters * sigmaMeters + varianceSquareMeters);
  }

  /** The Kalman innovation, in sigmas, of a sample that comes {@code seconds} after the last. */
  double innovation(double sampleMeters, double sigmaMeters, double seconds) {
    double decay = correlation.decay(seconds);
    return (noiseMeters(sampleMeters) - rootShare * sigmaMeters * decay * slow)
        / Math.sqrt(innovationVariance(sigmaMeters, decay));
  }

  private double innovationVariance(double sigmaMeters, double decay) {
    double slowMeters = rootShare * sigmaMeters * decay;
    return sigmaMeters * sigmaMeters
        + varianceSquareMeters
        + slowMeters * (2 * covarianceMeters - slowMeters * (1 - slowVariance));
  }

  /** The change from the last sample, in units of the sigma of such a change. */
  double change(double sampleMeters, double sigmaMeters, double seconds) {
    return (sampleMeters - lastSampleMeters)
        / (Math.sqrt(2 * (1 - correlation.correlationAt(seconds))) * sigmaMeters);
  }

  void add(double sampleMeters, double sigmaMeters, double seconds) {
    double decay = correlation.decay(seconds);
    double variance = innovationVariance(sigmaMeters, decay);
    slow *= decay;
    covarianceMeters *= decay;
    slowVariance = 1 - decay * decay * (1 - slowVariance);

    double slowMeters = rootShare * sigmaMeters;
    double innovationMeters = noiseMeters(sampleMeters) - slowMeters * slow;
    double constantGain = (varianceSquareMeters + slowMeters * covarianceMeters) / variance;
    double slowGain = (covarianceMeters + slowMeters * slowVariance) / variance;
    meters += constantGain * innovationMeters;
    slow += slowGain * innovationMeters;
    varianceSquareMeters -= constantGain * constantGain * variance;
    covarianceMeters -= constantGain * slowGain * variance;
    slowVariance -= slowGain * slowGain * variance;
    lastSampleMeters = sampleMeters;
  }
}
