package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;

/** The delay of a standard troposphere. */
public final class Troposphere {
  private Troposphere() {}

  public static double zenithDelayMeters(Ecef place) {
    return 2.4 * Math.exp(-Geodetic.of(place).heightMeters() / 8000);
  }

  /** The slant delay over the zenith delay, by the mapping function of RTCA DO-229. */
  public static double mapping(double sinElevation) {
    return Math.sqrt(mappingSquared(sinElevation));
  }

  public static double mappingSquared(double sinElevation) {
    return 1.001 * 1.001 / (0.002001 + sinElevation * sinElevation);
  }
}
