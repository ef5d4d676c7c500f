package dev.sigmawatch.integrity;

import org.jspecify.annotations.Nullable;

/**
 * The {@code integrity} section of the configuration.
 *
 * @param mtbsHours the mean time between sigma faults; null for equation 26, where it grows with
 *     the fault
 * @param maxClockOffsetSeconds live data this far from the host clock is late; null for no check
 * @param creditEpochChecks whether the gate counts in the budget; false is the paper's equation 19
 */
public record IntegritySettings(
    double bufferRatio,
    double faultFreeRisk,
    double monitorRisk,
    @Nullable Double mtbsHours,
    boolean acceptUnmetBudget,
    @Nullable Double maxClockOffsetSeconds,
    @Nullable Double verticalAlertLimitMeters,
    @Nullable Double horizontalAlertLimitMeters,
    boolean creditEpochChecks) {

  public static final IntegritySettings DEFAULTS =
      new IntegritySettings(1.5, 6e-6, 1e-6, null, false, 5.0, null, null);

  /** Without credit for the epoch checks. */
  public IntegritySettings(
      double bufferRatio,
      double faultFreeRisk,
      double monitorRisk,
      @Nullable Double mtbsHours,
      boolean acceptUnmetBudget,
      @Nullable Double maxClockOffsetSeconds,
      @Nullable Double verticalAlertLimitMeters,
      @Nullable Double horizontalAlertLimitMeters) {
    this(
        bufferRatio,
        faultFreeRisk,
        monitorRisk,
        mtbsHours,
        acceptUnmetBudget,
        maxClockOffsetSeconds,
        verticalAlertLimitMeters,
        horizontalAlertLimitMeters,
        false);
  }
}
