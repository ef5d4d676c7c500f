package dev.sigmawatch.integrity;

/**
 * What a protection level knows of one range's error. A status publishes exactly these figures.
 *
 * @param measuredMeters the part that was measured at this epoch
 * @param restSigmaMeters the sigma of the rest, before the buffer ratio is applied
 */
public record RangeError(double measuredMeters, double restSigmaMeters) {
  public static final RangeError UNKNOWN = new RangeError(Double.NaN, Double.NaN);
}
