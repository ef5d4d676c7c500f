package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.SignalPair;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The noise and multipath of the aircraft's own smoothed, ionosphere-free code.
 *
 * @param table sigmas in metres by degrees of elevation; empty unless the kind is {@code TABLE}
 */
public record AirborneNoise(Kind kind, NavigableMap<Double, Double> table) {
  public static final AirborneNoise STANDARD = new AirborneNoise(Kind.STANDARD, new TreeMap<>());
  public static final AirborneNoise NONE = new AirborneNoise(Kind.NONE, new TreeMap<>());

  /** Where the figures come from. */
  public enum Kind {
    STANDARD,
    NONE,
    TABLE
  }

  public AirborneNoise {
    table = Collections.unmodifiableNavigableMap(new TreeMap<>(table));
  }

  /** By how much the ionosphere-free combination of a pair magnifies the noise of one signal. */
  public static double pairFactor(Constellation constellation, SignalPair pair) {
    // The ratio of two GLONASS carriers is the same on every channel.
    double ratio =
        pair.first().frequencyHz(constellation, 0) / pair.second().frequencyHz(constellation, 0);
    double gamma = ratio * ratio;
    return Math.sqrt(gamma * gamma + 1) / Math.abs(gamma - 1);
  }

  /** The standard curves are of one signal and need the {@link #pairFactor}; a table does not. */
  public double sigmaMeters(double elevationDeg, double pairFactor) {
    return switch (kind) {
      case STANDARD -> pairFactor * oneSignalMeters(elevationDeg);
      case NONE -> 0;
      case TABLE -> tableMeters(elevationDeg);
    };
  }

  /** The airborne multipath and receiver noise curves that Stanford's MAAST uses. */
  private static double oneSignalMeters(double elevationDeg) {
    double multipath = 0.13 + 0.53 * Math.exp(-elevationDeg / 10);
    double noise = 0.11 + 0.13 * Math.exp(-elevationDeg / 4);
    return Math.sqrt(multipath * multipath + noise * noise);
  }

  private double tableMeters(double elevationDeg) {
    Map.Entry<Double, Double> below = table.floorEntry(elevationDeg);
    Map.Entry<Double, Double> above = table.higherEntry(elevationDeg);
    if (below == null || above == null) {
      return Objects.requireNonNull(below == null ? above : below).getValue();
    }
    double share = (elevationDeg - below.getKey()) / (above.getKey() - below.getKey());
    return below.getValue() + share * (above.getValue() - below.getValue());
  }
}
