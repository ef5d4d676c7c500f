package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Cusum.Change;
import java.util.Arrays;

/**
 * The station monitor's test. It keeps one CUSUM for each satellite over the samples of all the
 * others, and trips when the least of them crosses the threshold.
 *
 * <p>However bad one satellite is, the sum that leaves it out is nominal, so it cannot trip the
 * test. Under a fault on all, only one satellite's share of the evidence is lost. The mirror test
 * takes the greatest of its sums, so that one bad satellite cannot hold the latch either.
 */
public final class PooledCusum {
  private final CusumDesign design;

  /**
   * The first leaves nobody out, and each other one a satellite. While tripped these are the mirror
   * sums.
   */
  private final double[] sums = new double[Satellite.COUNT + 1];

  /** Each satellite's place in {@link #sums}; zero until its first sample. */
  private final int[] places = new int[Satellite.COUNT];

  private int used = 1;

  private double statistic;
  private double mirror;
  private boolean tripped;

  public PooledCusum(CusumDesign design, double start) {
    this.design = design;
    restartFrom(start);
  }

  public Change add(Satellite satellite, double z) {
    double score = tripped ? -design.score(z) : design.score(z);
    if (places[satellite.index()] == 0) {
      sums[used] = sums[0];
      places[satellite.index()] = used++;
    }
    int own = places[satellite.index()];
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    for (int leftOut = 0; leftOut < used; leftOut++) {
      if (leftOut != own) {
        sums[leftOut] = Math.max(0, sums[leftOut] + score);
      }
      least = Math.min(least, sums[leftOut]);
      greatest = Math.max(greatest, sums[leftOut]);
    }
    if (!tripped) {
      statistic = least;
      if (least <= design.threshold()) {
        return Change.NONE;
      }
      trip();
      return Change.TRIPPED;
    }
    mirror = greatest;
    if (greatest <= design.threshold()) {
      return Change.NONE;
    }
    tripped = false;
    restartFrom(design.threshold() / 2);
    return Change.RECOVERED;
  }

  private void restartFrom(double start) {
    statistic = start;
    Arrays.fill(sums, start);
  }

  /** Latches on outside evidence, and forgets any progress of the mirror test. */
  public void trip() {
    tripped = true;
    mirror = 0;
    Arrays.fill(sums, 0);
  }

  public boolean isTripped() {
    return tripped;
  }

  /** While tripped, the statistic as it was then. */
  public double statistic() {
    return statistic;
  }

  public double mirror() {
    return mirror;
  }

  public double threshold() {
    return design.threshold();
  }
}
