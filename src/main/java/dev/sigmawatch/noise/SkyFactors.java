package dev.sigmawatch.noise;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The sky map: a factor on sigma for each direction. It is a set of rings, each at one elevation,
 * whose factors stand at equal steps of azimuth, clockwise from north. It is linear between
 * neighbours, and constant beyond the lowest and highest ring.
 */
public final class SkyFactors {
  /** The same in every direction. */
  public static final SkyFactors FLAT = new SkyFactors(new TreeMap<>(Map.of(90.0, List.of(1.0))));

  private final double[] elevationsDeg;
  private final double[][] rings;

  /** The number of the ring at an elevation, with a fraction between two rings. */
  private final Polyline ringNumbers;

  /** From at least one ring of at least one factor, by elevation in degrees. */
  public SkyFactors(SortedMap<Double, List<Double>> byElevation) {
    elevationsDeg = byElevation.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    rings =
        byElevation.values().stream()
            .map(ring -> ring.stream().mapToDouble(Double::doubleValue).toArray())
            .toArray(double[][]::new);
    SortedMap<Double, Double> numbers = new TreeMap<>();
    byElevation.keySet().forEach(degrees -> numbers.put(degrees, (double) numbers.size()));
    ringNumbers = new Polyline(numbers);
  }

  public double at(double azimuthDeg, double elevationDeg) {
    double turns = azimuthDeg * (1.0 / 360);
    turns -= Math.floor(turns);
    double number = ringNumbers.at(elevationDeg);
    int below = (int) number;
    double lower = along(rings[below], turns);
    return number == below
        ? lower
        : lower + (number - below) * (along(rings[below + 1], turns) - lower);
  }

  /** {@code turns} is the azimuth, from 0 to 1. */
  private static double along(double[] ring, double turns) {
    double place = turns * ring.length;
    int before = Math.min((int) place, ring.length - 1);
    int after = before + 1 == ring.length ? 0 : before + 1;
    return ring[before] + (place - before) * (ring[after] - ring[before]);
  }

  public SortedMap<Double, List<Double>> rings() {
    SortedMap<Double, List<Double>> byElevation = new TreeMap<>();
    for (int i = 0; i < rings.length; i++) {
      byElevation.put(elevationsDeg[i], Arrays.stream(rings[i]).boxed().toList());
    }
    return byElevation;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SkyFactors sky
        && Arrays.equals(elevationsDeg, sky.elevationsDeg)
        && Arrays.deepEquals(rings, sky.rings);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(elevationsDeg) + Arrays.deepHashCode(rings);
  }
}
