package dev.sigmawatch.evidence;

import java.util.stream.DoubleStream;

/** Figures over values of which some may be NaN. Those are left out, and none at all gives NaN. */
final class Summaries {
  private Summaries() {}

  static double median(DoubleStream values) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  static double rms(DoubleStream values) {
    return Math.sqrt(
        values.filter(Double::isFinite).map(value -> value * value).average().orElse(Double.NaN));
  }
}
