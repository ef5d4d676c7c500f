package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Cusum.Change;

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

  /** While tripped these are the mirror sums. */
  private final LeaveOneOutSums sums = new LeaveOneOutSums(Satellite.COUNT);

  private double statistic;
  private double mirror;
  private boolean tripped;

  public PooledCusum(CusumDesign design, double start) {
    this.design = design;
    restartFrom(start);
  }

  public Change add(Satellite satellite, double z) {
    sums.add(satellite.index(), tripped ? -design.score(z) : design.score(z));
    if (!tripped) {
      statistic = sums.least();
      if (statistic <= design.threshold()) {
        return Change.NONE;
      }
      trip();
      return Change.TRIPPED;
    }
    mirror = sums.greatest();
    if (mirror <= design.threshold()) {
      return Change.NONE;
    }
    tripped = false;
    restartFrom(design.threshold() / 2);
    return Change.RECOVERED;
  }

  private void restartFrom(double start) {
    statistic = start;
    sums.fill(start);
  }

  /** Latches for a cause other than this test's sums, and restarts the mirror test. */
  public void trip() {
    tripped = true;
    mirror = 0;
    sums.fill(0);
  }

  public boolean isTripped() {
    return tripped;
  }

  /** While tripped, the statistic at the moment of the trip. */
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
