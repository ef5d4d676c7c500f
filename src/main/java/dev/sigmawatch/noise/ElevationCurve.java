package dev.sigmawatch.noise;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** A length against elevation: straight between its knots, and level beyond the outer ones. */
public final class ElevationCurve {
  public static final ElevationCurve ZERO = new ElevationCurve(new double[] {0}, new double[] {0});

  private final double[] elevationsDeg;
  private final double[] meters;

  private ElevationCurve(double[] elevationsDeg, double[] meters) {
    this.elevationsDeg = elevationsDeg;
    this.meters = meters;
  }

  /** From at least one knot, given as metres by degrees. */
  public static ElevationCurve of(SortedMap<Double, Double> knots) {
    return new ElevationCurve(
        knots.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
        knots.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  public double metersAt(double elevationDeg) {
    int found = Arrays.binarySearch(elevationsDeg, elevationDeg);
    if (found >= 0) {
      return meters[found];
    }
    int above = -found - 1;
    if (above == 0 || above == meters.length) {
      return meters[Math.max(0, above - 1)];
    }
    int below = above - 1;
    double share =
        (elevationDeg - elevationsDeg[below]) / (elevationsDeg[above] - elevationsDeg[below]);
    return meters[below] + share * (meters[above] - meters[below]);
  }

  public ElevationCurve times(double factor) {
    return new ElevationCurve(
        elevationsDeg, Arrays.stream(meters).map(value -> value * factor).toArray());
  }

  public SortedMap<Double, Double> knots() {
    SortedMap<Double, Double> knots = new TreeMap<>();
    for (int i = 0; i < meters.length; i++) {
      knots.put(elevationsDeg[i], meters[i]);
    }
    return knots;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ElevationCurve curve
        && Arrays.equals(elevationsDeg, curve.elevationsDeg)
        && Arrays.equals(meters, curve.meters);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(elevationsDeg) + Arrays.hashCode(meters);
  }
}
