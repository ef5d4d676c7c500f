package dev.sigmawatch.noise;

import java.util.Map;
import java.util.TreeMap;

/**
 * The factor on sigma for one signal's strength. It depends on the signal's C/N0 less its usual
 * value at that elevation, which is negative for a weak signal.
 *
 * @param usualDbHz by elevation in degrees
 * @param factors on sigma, by decibels from the usual value
 * @param leastDb below this the calibration does not apply, and the satellite is withheld
 */
public record SignalFactor(Polyline usualDbHz, Polyline factors, double leastDb) {
  /** The factor of a signal that came without a C/N0. */
  public static final SignalFactor NONE =
      new SignalFactor(level(0), level(1), Double.NEGATIVE_INFINITY);

  private static Polyline level(double value) {
    return new Polyline(new TreeMap<>(Map.of(0.0, value)));
  }

  public boolean isNone() {
    return leastDb == Double.NEGATIVE_INFINITY;
  }

  /** 1 for an unknown C/N0, as the factors are scaled to a mean square of 1. */
  public double at(double cn0DbHz, double elevationDeg) {
    return isNone() || Double.isNaN(cn0DbHz) ? 1 : factors.at(cn0DbHz - usualDbHz.at(elevationDeg));
  }

  /** Whether the signal lies below the least that is calibrated. */
  public boolean isTooWeak(double cn0DbHz, double elevationDeg) {
    return !isNone() && cn0DbHz - usualDbHz.at(elevationDeg) < leastDb;
  }
}
