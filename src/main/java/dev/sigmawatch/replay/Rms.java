package dev.sigmawatch.replay;

/** A running, optionally weighted, mean and root mean square. */
final class Rms {
  private double weight;
  private double sum;
  private double squares;

  void add(double value) {
    add(value, 1);
  }

  void add(double value, double share) {
    weight += share;
    sum += share * value;
    squares += share * value * value;
  }

  long count() {
    return Math.round(weight);
  }

  /** NaN while empty, as is {@link #value}. */
  double mean() {
    return sum / weight;
  }

  double value() {
    return Math.sqrt(squares / weight);
  }
}
