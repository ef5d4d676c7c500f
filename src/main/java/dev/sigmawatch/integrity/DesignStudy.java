package dev.sigmawatch.integrity;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The integrity case in full: all three monitors, fault by fault, for a sky of a given size. */
public final class DesignStudy {
  /** The fast monitor's samples are at least this far apart. */
  public static final double FAST_RATE_SECONDS = 1;

  public static final double SECONDS_PER_YEAR = 365.25 * 86_400;

  private static final double[] EARLY_RATIO_FACTORS = {1, 1.03, 1.06};

  /**
   * What one size of fault leads to. Only {@code samplesToAlarm} counts the head start.
   *
   * @param requiredMttdSeconds null when any time will do
   * @param earlySamplesToAlarm for a fault that starts one sample into an arc; NaN when too slow
   * @param stationMttdSeconds for the same fault on every satellite; infinite when too slow
   */
  public record Fault(
      double ratio,
      double samplesToAlarm,
      double samplesToAlarmFromZero,
      double mttdSeconds,
      @Nullable Double requiredMttdSeconds,
      double phmi,
      double earlySamplesToAlarm,
      double earlyMttdSeconds,
      double earlyPhmi,
      double fastMttdSeconds,
      double stationMttdSeconds,
      double siteWidePhmi) {}

  /** False alarms a year over all satellites, for independent samples. The station's is a bound. */
  public record FalseAlarms(double variance, double fast, double station) {}

  private final IntegrityCase integrityCase;
  private final int satellites;
  private final double periodSeconds;
  private final Risk risk;
  private final CusumDesign variance;
  private final CusumDesign fast;
  private final CusumDesign station;
  private final WorstCase siteWide;
  private final Memo<Double> earlyRuns = new Memo<>();

  /** Studies a case, with its sample period and its cap on z², for so many satellites in view. */
  public DesignStudy(IntegrityCase integrityCase, int satellites) {
    this.integrityCase = integrityCase;
    this.satellites = satellites;
    MonitorSettings monitor = integrityCase.monitor();
    periodSeconds = integrityCase.samplePeriodSeconds();
    risk = new Risk(integrityCase.integrity());
    variance = Thresholds.variance(monitor, integrityCase.cap());
    fast = Thresholds.fast(monitor, FAST_RATE_SECONDS);
    station = Thresholds.station(monitor);
    siteWide = WorstCase.of(risk, this::stationMttdSeconds);
  }

  public IntegrityCase integrityCase() {
    return integrityCase;
  }

  public int satellites() {
    return satellites;
  }

  public Risk risk() {
    return risk;
  }

  /** The variance monitor's threshold before it is rounded up. */
  public double exactThreshold() {
    return Thresholds.exactVarianceThreshold(integrityCase.monitor(), variance.cap());
  }

  public CusumDesign fast() {
    return fast;
  }

  public CusumDesign station() {
    return station;
  }

  /** The worst fault on one satellite. */
  public WorstCase oneSatellite() {
    return WorstCase.of(risk, this::mttdSeconds);
  }

  /**
   * Equation 19 at its worst if every fault starts one sample into an arc. The simulation is slow,
   * so it tries only a few ratios, starting at the ratio that is worst when the arc's constant is
   * known.
   *
   * @return NaN when those faults are too small to simulate
   */
  public double worstEarlyPhmi(double atPeriodSeconds) {
    double ratio = Math.min(WorstCase.HUGE_RATIO, oneSatellite().faultRatio());
    double worst = 0;
    for (double factor : EARLY_RATIO_FACTORS) {
      double samples = earlySamplesToAlarm(ratio * factor);
      worst =
          Math.max(worst, risk.phmi(ratio * factor, Risk.mttdSeconds(samples, atPeriodSeconds)));
    }
    return worst;
  }

  private double earlySamplesToAlarm(double faultRatio) {
    return earlyRuns.get(
        List.of(faultRatio), () -> SimulatedRunLength.earlySamplesToAlarm(variance, faultRatio));
  }

  /** The worst fault on all satellites, if only the station monitor ends it. */
  public WorstCase siteWide() {
    return siteWide;
  }

  /** Whether the station monitor stops the station, and soon enough. */
  public boolean siteWideFeasible() {
    return integrityCase.monitor().station() == Response.EXCLUDE
        && siteWide.phmi() <= integrityCase.integrity().monitorRisk();
  }

  public double samplesToFalseAlarm() {
    return variance.samplesToAlarm(1, integrityCase.monitor().headStart());
  }

  public FalseAlarms falseAlarmsPerYear() {
    double periods = SECONDS_PER_YEAR / periodSeconds;
    return new FalseAlarms(
        satellites * periods / samplesToFalseAlarm(),
        satellites * SECONDS_PER_YEAR / FAST_RATE_SECONDS / fast.samplesToAlarm(1),
        (satellites - 1) * periods / station.samplesToAlarm(1));
  }

  /**
   * The longest sample period that meets the budget at this buffer ratio; infinite when any does.
   */
  public double longestPeriodSeconds() {
    DoubleUnaryOperator overrun = ratio -> risk.overrun(ratio, mttdSeconds(ratio));
    return periodSeconds
        / Math.max(
            overrun.applyAsDouble(WorstCase.peak(overrun)),
            overrun.applyAsDouble(WorstCase.HUGE_RATIO));
  }

  /** Equation 25 as the paper gives it, for an MTTD of one period: the constant MTBS needed. */
  public double leastMtbsSeconds() {
    return risk.requiredMtbsSeconds(periodSeconds);
  }

  /** Equation 25 the other way: the budget that an MTTD of one period needs at a constant MTBS. */
  public double leastBudget(double mtbsHours) {
    return -Math.expm1(-periodSeconds / (mtbsHours * Risk.SECONDS_PER_HOUR));
  }

  public double mttdSeconds(double faultRatio) {
    return Risk.mttdSeconds(variance.samplesToAlarm(faultRatio), periodSeconds);
  }

  /** For a fault that scales the whitened residuals by the ratio. */
  public double fastMttdSeconds(double faultRatio) {
    return Risk.mttdSeconds(fast.samplesToAlarm(faultRatio), FAST_RATE_SECONDS);
  }

  public double stationMttdSeconds(double faultRatio) {
    return Risk.mttdSeconds(
        SimulatedRunLength.siteWidePeriodsToAlarm(station, satellites, faultRatio), periodSeconds);
  }

  public Fault fault(double ratio) {
    double mttd = mttdSeconds(ratio);
    double earlySamples = earlySamplesToAlarm(ratio);
    double earlyMttd = Risk.mttdSeconds(earlySamples, periodSeconds);
    double stationMttd = stationMttdSeconds(ratio);
    return new Fault(
        ratio,
        variance.samplesToAlarm(ratio, integrityCase.monitor().headStart()),
        variance.samplesToAlarm(ratio),
        mttd,
        risk.requiredMttdSeconds(ratio),
        risk.phmi(ratio, mttd),
        earlySamples,
        earlyMttd,
        risk.phmi(ratio, earlyMttd),
        fastMttdSeconds(ratio),
        stationMttd,
        risk.phmi(ratio, stationMttd));
  }
}
