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

  /** From at least one ring of at least one factor, by elevation in degrees. */
  public SkyFactors(SortedMap<Double, List<Double>> byElevation) {
    elevationsDeg = byElevation.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    rings =
        byElevation.values().stream()
            .map(ring -> ring.stream().mapToDouble(Double::doubleValue).toArray())
            .toArray(double[][]::new);
  }

  public double at(double azimuthDeg, double elevationDeg) {
    int found = Arrays.binarySearch(elevationsDeg, elevationDeg);
    int above = found >= 0 ? found : -found - 1;
    if (above == 0 || above == rings.length) {
      return along(rings[Math.max(0, above - 1)], azimuthDeg);
    }
    double lower = along(rings[above - 1], azimuthDeg);
    double share =
        (elevationDeg - elevationsDeg[above - 1])
            / (elevationsDeg[above] - elevationsDeg[above - 1]);
    return lower + share * (along(rings[above], azimuthDeg) - lower);
  }

  private static double along(double[] ring, double azimuthDeg) {
    double place = azimuthDeg / 360 * ring.length;
    double whole = Math.floor(place);
    int before = Math.floorMod((int) whole, ring.length);
    int after = before + 1 == ring.length ? 0 : before + 1;
    return ring[before] + (place - whole) * (ring[after] - ring[before]);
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
