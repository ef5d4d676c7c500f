package dev.sigmawatch.noise;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** A function that is linear between its knots, and constant beyond the outer ones. */
public final class Polyline {
  private final double[] places;
  private final double[] values;
  private final double[] slopes;
  private final double segmentsPerUnit;

  /** From at least one knot. */
  public Polyline(SortedMap<Double, Double> knots) {
    places = knots.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    values = knots.values().stream().mapToDouble(Double::doubleValue).toArray();
    slopes = new double[values.length - 1];
    Arrays.setAll(slopes, i -> (values[i + 1] - values[i]) / (places[i + 1] - places[i]));
    segmentsPerUnit = slopes.length / (places[slopes.length] - places[0]);
  }

  public double at(double place) {
    if (!(place < places[slopes.length])) {
      return values[slopes.length];
    }
    if (place <= places[0]) {
      return values[0];
    }
    // Knots are nearly always evenly spaced, so this guess seldom has to move.
    int below = Math.min(slopes.length - 1, (int) ((place - places[0]) * segmentsPerUnit));
    while (place < places[below]) {
      below--;
    }
    while (place >= places[below + 1]) {
      below++;
    }
    return values[below] + (place - places[below]) * slopes[below];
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
