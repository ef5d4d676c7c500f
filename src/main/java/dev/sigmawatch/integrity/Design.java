package dev.sigmawatch.integrity;

import dev.sigmawatch.diagnostic.Text;
import java.util.List;
import java.util.Objects;

/** The integrity case of the paper's monitor: what given settings achieve against the budget. */
public final class Design {
  private static final Memo<Evaluation> EVALUATED = new Memo<>();

  private record Evaluation(WorstCase worst, double designMttdSeconds) {}

  private Design() {}

  /**
   * The case at the sample period that the data gives. The head start is ignored, because the sum
   * may have fallen back to zero by the time of a fault.
   */
  public static IntegrityCase evaluate(
      MonitorSettings monitor, IntegritySettings integrity, double periodSeconds) {
    return evaluate(monitor, integrity, periodSeconds, Thresholds.NO_CAP);
  }

  /** The same for the test of {@link Thresholds#variance(MonitorSettings, double)}. */
  public static IntegrityCase evaluate(
      MonitorSettings monitor, IntegritySettings integrity, double periodSeconds, double cap) {
    CusumDesign test = Thresholds.variance(monitor, cap);
    Evaluation evaluation = evaluation(monitor, integrity, periodSeconds, test);
    return new IntegrityCase(
        monitor,
        integrity,
        periodSeconds,
        test.k(),
        new Risk(integrity).faultFreeMultiplier(),
        test.threshold(),
        evaluation.designMttdSeconds(),
        evaluation.worst().phmi(),
        evaluation.worst().minBufferRatio(),
        cap);
  }

  /** One line that says by how much a case misses its budget and which setting mends it. */
  public static String shortfall(IntegrityCase missed) {
    return Text.format(
        "the integrity budget is not met at a sample period of %.0f s: the worst P(HMI) is %.2e"
            + " against a budget of %.2e; %s",
        missed.samplePeriodSeconds(),
        missed.worstPhmi(),
        missed.integrity().monitorRisk(),
        remedy(missed));
  }

  /** The change of setting that mends a missed budget, as a clause in lower case. */
  public static String remedy(IntegrityCase missed) {
    Double minBuffer = missed.minBufferRatio();
    if (minBuffer != null) {
      return Text.format(
          "raise integrity.buffer_ratio from %s to %.2f",
          missed.integrity().bufferRatio(), Math.ceil(minBuffer * 100) / 100);
    }
    double fewestSamples = Math.floor(missed.threshold() / (missed.cap() - missed.k())) + 1;
    double fastestMttd = Risk.mttdSeconds(fewestSamples, missed.samplePeriodSeconds());
    double mtbsHours =
        new Risk(missed.integrity()).requiredMtbsSeconds(fastestMttd) / Risk.SECONDS_PER_HOUR;
    return Text.format(
        "set integrity.mtbs to exp or to more than %.0f hours, or allow a larger"
            + " integrity.monitor_risk, as no buffer ratio covers the largest faults at this MTBS",
        Math.ceil(mtbsHours));
  }

  private static Evaluation evaluation(
      MonitorSettings monitor,
      IntegritySettings integrity,
      double periodSeconds,
      CusumDesign test) {
    List<Double> key =
        List.of(
            monitor.designFaultRatio(),
            test.threshold(),
            test.cap(),
            periodSeconds,
            integrity.bufferRatio(),
            integrity.faultFreeRisk(),
            integrity.monitorRisk(),
            Objects.requireNonNullElse(integrity.mtbsHours(), Double.NaN));
    return EVALUATED.get(
        key,
        () ->
            new Evaluation(
                WorstCase.of(
                    new Risk(integrity),
                    ratio -> Risk.mttdSeconds(test.samplesToAlarm(ratio), periodSeconds)),
                Risk.mttdSeconds(test.samplesToAlarm(monitor.designFaultRatio()), periodSeconds)));
  }
}
