package dev.sigmawatch.noise;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** A function that is linear between its knots, and constant beyond the outer ones. */
public final class Polyline {
  private final double[] places;
  private final double[] values;

  /** From at least one knot. */
  public Polyline(SortedMap<Double, Double> knots) {
    places = knots.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    values = knots.values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  public double at(double place) {
    if (values.length == 1) {
      return values[0];
    }
    // There are too few knots for a binary search to pay.
    int above = 0;
    while (above < places.length && !(place < places[above])) {
      above++;
    }
    if (above == 0 || above == values.length) {
      return values[Math.max(0, above - 1)];
    }
    int below = above - 1;
    double share = (place - places[below]) / (places[above] - places[below]);
    return values[below] + share * (values[above] - values[below]);
  }

  public SortedMap<Double, Double> knots() {
    SortedMap<Double, Double> knots = new TreeMap<>();
    for (int i = 0; i < values.length; i++) {
      knots.put(places[i], values[i]);
    }
    return knots;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Polyline line
        && Arrays.equals(places, line.places)
        && Arrays.equals(values, line.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(places) + Arrays.hashCode(values);
  }
}
