package dev.sigmawatch.calibration;

import java.util.stream.DoubleStream;

/** Order statistics, which a fault in a part of the data cannot move far. */
final class Quantile {
  /** The median of |z| for a standard normal z. */
  private static final double MEDIAN_ABSOLUTE_Z = 0.6745;

  private Quantile() {}

  /** NaN for no values. */
  static double of(DoubleStream values, double fraction) {
    double[] sorted = values.sorted().toArray();
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double rank = fraction * (sorted.length - 1);
    int below = (int) rank;
    return sorted[below]
        + (rank - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
  }

  /** The sigma of the Gaussian core of zero-mean values. */
  static double coreSigma(DoubleStream values) {
    return of(values.map(Math::abs), 0.5) / MEDIAN_ABSOLUTE_Z;
  }
}
