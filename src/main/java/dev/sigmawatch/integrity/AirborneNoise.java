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
  public static final AirborneNoise AAD_A = new AirborneNoise(Kind.AAD_A, new TreeMap<>());
  public static final AirborneNoise NONE = new AirborneNoise(Kind.NONE, new TreeMap<>());

  /** The smoothing time that the curves are specified for. */
  private static final double CURVE_SMOOTHING_SECONDS = 100;

  /** Where the figures come from. */
  public enum Kind {
    /** Airborne accuracy designator B, as in Stanford's MAAST. */
    STANDARD,
    /** Airborne accuracy designator A, a noisier receiver. */
    AAD_A,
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

  /**
   * By how much a smoothing time under 100 s raises the curves. It is the ratio for white noise at
   * 1 Hz, which gains most from smoothing. A longer time gets no credit.
   */
  public static double smoothingFactor(double smoothingSeconds) {
    return Math.sqrt(Math.max(1, (2 * CURVE_SMOOTHING_SECONDS - 1) / (2 * smoothingSeconds - 1)));
  }

  /**
   * The sigma of one range.
   *
   * @param factor the {@link #pairFactor} times the {@link #smoothingFactor}; a table does not use
   *     it
   */
  public double sigmaMeters(double elevationDeg, double factor) {
    return switch (kind) {
      case STANDARD ->
          factor * withMultipath(0.11 + 0.13 * Math.exp(-elevationDeg / 4), elevationDeg);
      case AAD_A ->
          factor * withMultipath(0.15 + 0.43 * Math.exp(-elevationDeg / 6.9), elevationDeg);
      case NONE -> 0;
      case TABLE -> tableMeters(elevationDeg);
    };
  }

  /** Both designators share the airframe's multipath curve. */
  private static double withMultipath(double noiseMeters, double elevationDeg) {
    double multipath = 0.13 + 0.53 * Math.exp(-elevationDeg / 10);
    return Math.sqrt(multipath * multipath + noiseMeters * noiseMeters);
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
