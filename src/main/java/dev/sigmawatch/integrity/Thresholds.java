package dev.sigmawatch.integrity;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import java.util.List;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/** The monitors' tests, with thresholds solved from false-alarm rates and rounded up. */
public final class Thresholds {
  /** The rise on all satellites together that the station monitor is tuned to. */
  public static final double STATION_FAULT_RATIO = 1.5;

  /** The cap of the paper's test, in which a sample weighs its full z². */
  public static final double NO_CAP = Double.POSITIVE_INFINITY;

  private static final double CARRIER_FAULT_RATIO = 2;

  /** One unflagged slip or spike must not trip the carrier monitor. */
  private static final double CARRIER_CAP = 16;

  /** No sample adds more to the station monitor than one of three sigmas. */
  private static final double STATION_CAP = 9;

  /**
   * The station monitor's false alarms are at most this share of those of all satellites' own
   * monitors. A smaller one would leave a slight rise on 16 satellites unseen beyond 20 minutes.
   */
  private static final double STATION_FALSE_ALARM_SHARE = 0.5;

  private static final double SMALLEST_THRESHOLD = 0.01;
  private static final double USUAL_UPPER_THRESHOLD = 40;
  private static final double ACCURACY = 1e-4;
  private static final int MAX_EVALUATIONS = 100;
  private static final Memo<Double> SOLVED = new Memo<>();

  private Thresholds() {}

  /** The reference value k of equation 23. */
  static double referenceValue(double faultRatio) {
    double variance = faultRatio * faultRatio;
    return 2 * variance * Math.log(faultRatio) / (variance - 1);
  }

  /** The paper's monitor. */
  public static CusumDesign variance(MonitorSettings settings) {
    return variance(settings, NO_CAP);
  }

  /**
   * The paper's monitor with min(z², cap) for z², at the same false-alarm rate.
   *
   * @throws BadInputException if the cap is below {@link #leastCap}
   */
  public static CusumDesign variance(MonitorSettings settings, double cap) {
    if (!(cap >= leastCap(settings))) {
      throw new BadInputException(
          Text.format(
              "a cap of %s on z squared is too low for a design fault ratio of %s: the least is %.0f",
              cap, settings.designFaultRatio(), leastCap(settings)));
    }
    return roundedUp(settings.designFaultRatio(), cap, settings.falseAlarmPerSample());
  }

  /** Twice k, rounded up. With a cap near k the sum would hardly rise, however large the fault. */
  public static double leastCap(MonitorSettings settings) {
    return Math.ceil(2 * referenceValue(settings.designFaultRatio()));
  }

  /** The variance monitor's threshold before it is rounded up. */
  static double exactVarianceThreshold(MonitorSettings settings, double cap) {
    return solved(referenceValue(settings.designFaultRatio()), cap, settings.falseAlarmPerSample());
  }

  /**
   * The fast monitor, with as many false alarms an hour as the paper's.
   *
   * @param rateSeconds the time between its samples
   */
  public static CusumDesign fast(MonitorSettings settings, double rateSeconds) {
    double perSample =
        settings.falseAlarmPerSample() * rateSeconds / settings.samplePeriodSeconds();
    return roundedUp(settings.designFaultRatio(), NO_CAP, perSample);
  }

  /**
   * The carrier monitor, also with the paper's false alarms an hour, but with its own cap and fault
   * ratio.
   */
  public static CusumDesign carrier(MonitorSettings settings, double rateSeconds) {
    double perSample =
        settings.falseAlarmPerSample() * Math.min(1, rateSeconds / settings.samplePeriodSeconds());
    return roundedUp(CARRIER_FAULT_RATIO, CARRIER_CAP, perSample);
  }

  /**
   * The station monitor. Its statistic is the least of several pooled sums, each of which leaves
   * out one satellite, so the false-alarm rate of one such sum bounds its own.
   */
  public static CusumDesign station(MonitorSettings settings) {
    return roundedUp(
        STATION_FAULT_RATIO,
        STATION_CAP,
        settings.falseAlarmPerSample() * STATION_FALSE_ALARM_SHARE);
  }

  private static CusumDesign roundedUp(double faultRatio, double cap, double falseAlarmPerSample) {
    double k = referenceValue(faultRatio);
    return new CusumDesign(k, cap, Math.ceil(solved(k, cap, falseAlarmPerSample)));
  }

  private static double solved(double k, double cap, double falseAlarmPerSample) {
    return SOLVED.get(
        List.of(k, cap, falseAlarmPerSample), () -> solve(k, cap, falseAlarmPerSample));
  }

  /** The logarithm of the run length is nearly straight in the threshold, so few steps find it. */
  private static double solve(double k, double cap, double falseAlarmPerSample) {
    UnivariateFunction miss =
        threshold ->
            Math.log(new CusumDesign(k, cap, threshold).samplesToAlarm(1) * falseAlarmPerSample);
    double low = SMALLEST_THRESHOLD;
    if (miss.value(low) >= 0) {
      return low;
    }
    double high = USUAL_UPPER_THRESHOLD;
    while (miss.value(high) < 0) {
      low = high;
      high *= 2;
    }
    return new BrentSolver(ACCURACY).solve(MAX_EVALUATIONS, miss, low, high);
  }
}
