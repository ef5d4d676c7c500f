package dev.sigmawatch.noise;

/**
 * How noise correlates from one sample to the next: a share of its variance is a first-order
 * Gauss-Markov process, and the rest is white.
 *
 * @param share from 0 to below 1
 * @param timeSeconds in which that share's correlation falls to 1/e
 */
public record GaussMarkov(double share, double timeSeconds) {
  /** Independent samples. */
  public static final GaussMarkov NONE = new GaussMarkov(0, 1);

  /** Some noise must be white, or two epochs close together could not differ at all. */
  public static final double LARGEST_SHARE = 0.99;

  public boolean isNone() {
    return share == 0;
  }

  /** What is left of the Gauss-Markov state after this time. */
  public double decay(double seconds) {
    return isNone() ? 0 : Math.exp(-seconds / timeSeconds);
  }

  /** The correlation of two values this far apart. */
  public double correlationAt(double seconds) {
    return share * decay(seconds);
  }

  // Written by hand for speed; see GpsTime.equals.
  @Override
  public boolean equals(Object other) {
    return other instanceof GaussMarkov process
        && Double.compare(share, process.share) == 0
        && Double.compare(timeSeconds, process.timeSeconds) == 0;
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(share) + Double.hashCode(timeSeconds);
  }
}
