package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import java.util.Map;

/**
 * The calibrated noise of δ on one signal pair, as factors on {@link
 * Measurement#carrierSigmaMeters}. The factors include their margin.
 *
 * @param intervalSeconds between the epochs that it was calibrated on
 */
public record CarrierNoise(double intervalSeconds, Map<Satellite, Double> factors) {
  private static final double FAST_FACTOR = 1.5;

  /**
   * Satellite clock noise appears in δ once epochs are some seconds apart. This covers the caesium
   * clocks of GPS.
   */
  private static final double SLOW_FACTOR = 2;

  /** GLONASS clocks are less stable. */
  private static final double SLOW_GLONASS_FACTOR = 4;

  private static final double SLOW_SECONDS = 5;

  private static final double LIKE_INTERVALS_RATIO = 1.5;

  /**
   * A satellite's factor on data at this interval. Receiver noise dominates δ over a second and the
   * satellite's clock over 30 s, so a calibrated factor holds only near its own interval.
   */
  public double factor(Satellite satellite, double dataIntervalSeconds) {
    Double factor = factors.get(satellite);
    return factor != null && areAlike(intervalSeconds, dataIntervalSeconds)
        ? factor
        : defaultFactor(satellite, dataIntervalSeconds);
  }

  /** The factor of a satellite without a calibration. */
  public static double defaultFactor(Satellite satellite, double dataIntervalSeconds) {
    if (dataIntervalSeconds < SLOW_SECONDS) {
      return FAST_FACTOR;
    }
    return satellite.constellation() == Constellation.GLONASS ? SLOW_GLONASS_FACTOR : SLOW_FACTOR;
  }

  /** Whether δ behaves alike at two intervals. False if either is NaN. */
  public static boolean areAlike(double seconds, double otherSeconds) {
    return Math.max(seconds, otherSeconds)
        <= LIKE_INTERVALS_RATIO * Math.min(seconds, otherSeconds);
  }
}
