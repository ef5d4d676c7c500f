package dev.sigmawatch.integrity;

import org.jspecify.annotations.Nullable;

/**
 * What some settings achieve at one sample period.
 *
 * @param k the CUSUM reference value of equation 23
 * @param faultFreeMultiplier k_ff of equation 2
 * @param threshold the CUSUM threshold in use, a whole number
 * @param designMttdSeconds the mean time to detect a fault of the design ratio
 * @param worstPhmi equation 19 at its worst over all fault sizes
 * @param minBufferRatio the smallest buffer ratio that meets the budget; null when none does
 * @param cap the most that one sample's z² weighs in the CUSUM; infinite for the paper's test
 */
public record IntegrityCase(
    MonitorSettings monitor,
    IntegritySettings integrity,
    double samplePeriodSeconds,
    double k,
    double faultFreeMultiplier,
    double threshold,
    double designMttdSeconds,
    double worstPhmi,
    @Nullable Double minBufferRatio,
    double cap) {

  public boolean feasible() {
    return worstPhmi <= integrity.monitorRisk();
  }
}
