package dev.sigmawatch.replay;

/** The quantiles of a positive length to a thousandth of its size, in constant memory. */
public final class Distribution {
  private static final double SMALLEST_METERS = 1e-3;
  private static final double BINS_PER_E_FOLD = 1000;

  private final int[] counts = new int[20_000];
  private long total;

  void add(double meters) {
    double bin = Math.log(meters / SMALLEST_METERS) * BINS_PER_E_FOLD;
    counts[(int) Math.max(0, Math.min(counts.length - 1, Math.rint(bin)))]++;
    total++;
  }

  /** NaN while empty. */
  public double quantileMeters(double fraction) {
    long below = 0;
    for (int bin = 0; bin < counts.length; bin++) {
      below += counts[bin];
      if (below > 0 && below >= fraction * total) {
        return SMALLEST_METERS * Math.exp(bin / BINS_PER_E_FOLD);
      }
    }
    return Double.NaN;
  }
}
