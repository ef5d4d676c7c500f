package dev.sigmawatch.integrity;

import org.jspecify.annotations.Nullable;

/**
 * The paper's equations that link a fault's size and its time to detect to the integrity risk. All
 * ratios are of sigmas. MTTD is the mean time to detect, MTBS the mean time between sigma faults.
 */
public final class Risk {
  public static final double SECONDS_PER_HOUR = 3600;

  private final IntegritySettings settings;
  private final double faultFreeMultiplier;

  public Risk(IntegritySettings settings) {
    this.settings = settings;
    faultFreeMultiplier = Gaussian.inverseTail(settings.faultFreeRisk() / 2);
  }

  double budget() {
    return settings.monitorRisk();
  }

  /** One period is added for a fault that starts just after a sample, and the paper's delay. */
  public static double mttdSeconds(double samplesToAlarm, double periodSeconds) {
    return (samplesToAlarm + 1) * periodSeconds;
  }

  /** k_ff of equation 2. */
  public double faultFreeMultiplier() {
    return faultFreeMultiplier;
  }

  /** The configured constant, or equation 26. */
  public double mtbsSeconds(double faultRatio) {
    Double hours = settings.mtbsHours();
    return SECONDS_PER_HOUR * (hours != null ? hours : 1000 * Math.exp(1.2 * (faultRatio - 1)));
  }

  /** Equation 6: the probability that a fault is present and undetected. */
  public double exposure(double faultRatio, double mttdSeconds) {
    return -Math.expm1(-mttdSeconds / mtbsSeconds(faultRatio));
  }

  /** Equation 18: the probability that the error exceeds its protection level during a fault. */
  public double exceedance(double faultRatio) {
    return 2 * Gaussian.tail(faultFreeMultiplier * settings.bufferRatio() / faultRatio);
  }

  /** Equation 19, which for an infinite ratio is equation 24. */
  public double phmi(double faultRatio, double mttdSeconds) {
    return exposure(faultRatio, mttdSeconds) * exceedance(faultRatio);
  }

  /** Equation 24, which no buffer lowers. */
  double limit(double mttdSeconds) {
    return exposure(WorstCase.HUGE_RATIO, mttdSeconds);
  }

  /** The time of exposure over the longest that the budget allows. */
  double overrun(double faultRatio, double mttdSeconds) {
    Double required = requiredMttdSeconds(faultRatio);
    return required == null ? 0 : mttdSeconds / required;
  }

  /** Equation 19 solved for the MTTD that spends the budget; null when any time will do. */
  public @Nullable Double requiredMttdSeconds(double faultRatio) {
    double allowedExposure = settings.monitorRisk() / exceedance(faultRatio);
    if (allowedExposure >= 1) {
      return null;
    }
    double seconds = -Math.log1p(-allowedExposure) * mtbsSeconds(faultRatio);
    return Double.isFinite(seconds) ? seconds : null;
  }

  /**
   * Equation 19 solved for the buffer ratio that spends the budget; zero when any will do, infinite
   * when none will.
   */
  public double requiredBufferRatio(double faultRatio, double mttdSeconds) {
    double allowedExceedance = settings.monitorRisk() / exposure(faultRatio, mttdSeconds);
    if (allowedExceedance >= 1) {
      return 0;
    }
    return faultRatio * Gaussian.inverseTail(allowedExceedance / 2) / faultFreeMultiplier;
  }

  /** The fault ratio below which the buffer alone meets the budget. */
  public double unmonitoredFaultRatio() {
    return faultFreeMultiplier
        * settings.bufferRatio()
        / Gaussian.inverseTail(settings.monitorRisk() / 2);
  }

  /** Equation 25: the constant MTBS at which this MTTD meets the budget for any fault size. */
  public double requiredMtbsSeconds(double mttdSeconds) {
    return -mttdSeconds / Math.log1p(-settings.monitorRisk());
  }
}
