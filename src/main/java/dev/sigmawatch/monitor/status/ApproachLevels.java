package dev.sigmawatch.monitor.status;

/**
 * An approach's levels, now and the highest foreseen within its look-ahead. The latter are NaN if
 * the satellites that will remain fix no position.
 */
public record ApproachLevels(
    double verticalMeters,
    double lateralMeters,
    double verticalAheadMeters,
    double lateralAheadMeters) {

  /** What outputs write for an approach that is unavailable. */
  public static final ApproachLevels NONE =
      new ApproachLevels(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
}
