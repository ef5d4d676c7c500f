package dev.sigmawatch.noise;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** A length against elevation: linear between its knots, and constant beyond the outer ones. */
public final class ElevationCurve {
  public static final ElevationCurve ZERO = of(new TreeMap<>(Map.of(0.0, 0.0)));

  private final Polyline meters;

  private ElevationCurve(Polyline meters) {
    this.meters = meters;
  }

  /** From at least one knot, given as metres by degrees. */
  public static ElevationCurve of(SortedMap<Double, Double> knots) {
    return new ElevationCurve(new Polyline(knots));
  }

  public double metersAt(double elevationDeg) {
    return meters.at(elevationDeg);
  }

  public ElevationCurve times(double factor) {
    SortedMap<Double, Double> knots = knots();
    knots.replaceAll((elevationDeg, value) -> value * factor);
    return of(knots);
  }

  public SortedMap<Double, Double> knots() {
    return meters.knots();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ElevationCurve curve && meters.equals(curve.meters);
  }

  @Override
  public int hashCode() {
    return meters.hashCode();
  }
}
