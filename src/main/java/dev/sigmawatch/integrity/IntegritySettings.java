package dev.sigmawatch.integrity;

import org.jspecify.annotations.Nullable;

/**
 * The {@code integrity} section of the configuration.
 *
 * @param mtbsHours the mean time between sigma faults; null for equation 26, where it grows with
 *     the fault
 * @param maxClockOffsetSeconds live data this far from the host clock is late; null for no check
 */
public record IntegritySettings(
    double bufferRatio,
    double faultFreeRisk,
    double monitorRisk,
    @Nullable Double mtbsHours,
    boolean acceptUnmetBudget,
    @Nullable Double maxClockOffsetSeconds,
    @Nullable Double verticalAlertLimitMeters,
    @Nullable Double horizontalAlertLimitMeters) {

  public static final IntegritySettings DEFAULTS =
      new IntegritySettings(1.5, 6e-6, 1e-6, null, false, 5.0, null, null);
}
