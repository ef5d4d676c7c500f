package dev.sigmawatch.replay;

/** Counts the epochs that had a level, and how the true error stood against it. */
public final class ErrorRatios {
  private long epochs;
  private long exceedances;
  private double worst;

  /** Takes one epoch's error over its level. */
  void add(double ratio) {
    epochs++;
    exceedances += ratio > 1 ? 1 : 0;
    worst = Math.max(worst, ratio);
  }

  void addAll(ErrorRatios other) {
    epochs += other.epochs;
    exceedances += other.exceedances;
    worst = Math.max(worst, other.worst);
  }

  public long epochs() {
    return epochs;
  }

  /** The epochs whose error was above the level. */
  public long exceedances() {
    return exceedances;
  }

  /** The largest error over its level; zero without an epoch. */
  public double worst() {
    return worst;
  }
}
