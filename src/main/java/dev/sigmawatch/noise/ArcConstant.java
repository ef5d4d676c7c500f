package dev.sigmawatch.noise;

/**
 * The running estimate of an arc's constant. Each sample is compared with the samples before it and
 * only then added, which makes the z values independent and standard normal under the nominal
 * model. A mean that included the sample, or a moving one, would not.
 */
public final class ArcConstant {
  private double meters;
  private double varianceSquareMeters;
  private double lastSampleMeters;

  /** Starts from an arc's first sample, which tests nothing. */
  public ArcConstant(double firstMeters, double sigmaMeters) {
    meters = firstMeters;
    lastSampleMeters = firstMeters;
    varianceSquareMeters = sigmaMeters * sigmaMeters;
  }

  public double noiseMeters(double sampleMeters) {
    return sampleMeters - meters;
  }

  public double z(double sampleMeters, double sigmaMeters) {
    return noiseMeters(sampleMeters) / Math.sqrt(sigmaMeters * sigmaMeters + varianceSquareMeters);
  }

  /** The change from the last sample, in units of the sigma of such a change. */
  public double change(double sampleMeters, double sigmaMeters) {
    return (sampleMeters - lastSampleMeters) / (Math.sqrt(2) * sigmaMeters);
  }

  public void add(double sampleMeters, double sigmaMeters) {
    lastSampleMeters = sampleMeters;
    double gain = varianceSquareMeters / (sigmaMeters * sigmaMeters + varianceSquareMeters);
    meters += gain * (sampleMeters - meters);
    varianceSquareMeters *= 1 - gain;
  }
}
