package dev.sigmawatch.integrity;

/**
 * A CUSUM of z² with its latch (equations 20 and 22). Once tripped it runs the mirror test, which
 * gathers evidence for the nominal sigma against the same threshold.
 */
public final class Cusum {
  private final CusumDesign design;
  private double sum;
  private double mirror;
  private boolean tripped;

  /** The change of the latch that a sample caused. */
  public enum Change {
    NONE,
    TRIPPED,
    RECOVERED
  }

  public Cusum(CusumDesign design, double start) {
    this.design = design;
    this.sum = start;
  }

  /** Takes a sample. A z that is not a number trips the test. */
  public Change add(double z) {
    if (!tripped) {
      sum = design.next(sum, z);
      if (sum <= design.threshold()) {
        return Change.NONE;
      }
      trip();
      return Change.TRIPPED;
    }
    mirror = Math.max(0, mirror - design.score(z));
    if (mirror <= design.threshold()) {
      return Change.NONE;
    }
    tripped = false;
    sum = design.threshold() / 2;
    return Change.RECOVERED;
  }

  /** Latches for a cause other than this test's sum, and restarts the mirror test. */
  public void trip() {
    tripped = true;
    mirror = 0;
  }

  public boolean isTripped() {
    return tripped;
  }

  /** While tripped, the sum at the moment of the trip. */
  public double sum() {
    return sum;
  }

  public double mirror() {
    return mirror;
  }

  public double threshold() {
    return design.threshold();
  }
}
