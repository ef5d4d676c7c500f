package dev.sigmawatch.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sigmawatch.integrity.SimulatedFault.Noise;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the credit for the epoch checks against a simulation of the monitor's rules. */
class EpochCreditTest {
  private static final MonitorSettings MONITOR = MonitorSettings.DEFAULTS;
  private static final double MTBS_HOURS = 3600;
  private static final double FAULTS_PER_PERIOD = 200 / (MTBS_HOURS * 3600);

  /**
   * At a gate of 2 hardly a sample both passes and alarms, and the formula, which charges those
   * too, is then exact. Each case counts about 20,000 events.
   */
  @ParameterizedTest
  @CsvSource({"2, 1", "4, 1.5", "9, 1.5", "30, 3"})
  void isExactForAFaultThatBreaksEveryArcAfterTwoSamples(double ratio, double buffer) {
    SimulatedFault fault = new SimulatedFault(ratio);
    fault.buffer = buffer;
    fault.gate = 2;
    double bound = bound(ratio, buffer, 2, Thresholds.NO_CAP);
    fault.samplesPerArc = 2;
    assertThat(
            FAULTS_PER_PERIOD * fault.misleadingPeriods((int) (20_000 * FAULTS_PER_PERIOD / bound)))
        .isCloseTo(bound, withinPercentage(3));
  }

  @ParameterizedTest
  @CsvSource({
    "2, 1, 4.5, Infinity, 30",
    "3, 1.5, 4.5, Infinity, 30",
    "9, 1.5, 4.5, Infinity, 30",
    "100, 1.5, 4.5, Infinity, 30",
    "25, 3.49, 4.5, Infinity, 30",
    "5, 1.5, 10, Infinity, 30",
    "3, 1.2, 4.5, 16, 29",
    "11, 1.5, 4.5, 16, 29"
  })
  void boundsEveryOnsetArcLengthNoiseAndGeometry(
      double ratio, double buffer, double gate, double cap, double threshold) {
    double bound = bound(ratio, buffer, gate, cap);
    // About a thousand events for a case at the bound; three standard errors are allowed.
    int faults = (int) (1000 * FAULTS_PER_PERIOD / bound);
    int[][] arcs = {{0, 2}, {0, 3}, {0, 9999}, {1, 9999}, {2, 9999}, {20, 9999}};
    double[][] skies = {{1, 0}, {0.9, 0}, {0.9, 0.5}, {0.5, 0.1}};
    double worst = 0;
    for (int[] arc : arcs) {
      for (double[] sky : skies) {
        for (Noise noise : sky[0] == 1 ? List.of(Noise.values()) : List.of(Noise.HELD)) {
          SimulatedFault fault = new SimulatedFault(ratio);
          fault.buffer = buffer;
          fault.gate = gate;
          fault.cap = cap;
          fault.threshold = threshold;
          fault.healthySamples = arc[0];
          fault.samplesPerArc = arc[1];
          fault.share = sky[0];
          fault.othersVariance = sky[1];
          fault.noise = noise;
          worst = Math.max(worst, FAULTS_PER_PERIOD * fault.misleadingPeriods(faults));
        }
      }
    }
    assertThat(worst / bound).isBetween(0.4, 1.1);
  }

  /** The table in docs/design.md. */
  @ParameterizedTest
  @CsvSource({
    "0, 2, HELD, 2.9e-6",
    "0, 9999, HELD, 2.5e-6",
    "0, 9999, DECAYING, 1.0e-6",
    "0, 9999, WHITE, 6.0e-7",
    "1, 9999, HELD, 4.4e-7",
    "2, 9999, HELD, 2e-8"
  })
  void onlyAnArcThatBeginsUnderTheFaultMissesTheBudget(
      int healthySamples, int samplesPerArc, Noise noise, double phmi) {
    SimulatedFault fault = new SimulatedFault(9);
    fault.healthySamples = healthySamples;
    fault.samplesPerArc = samplesPerArc;
    fault.noise = noise;
    assertThat(
            FAULTS_PER_PERIOD * fault.misleadingPeriods((int) (10_000 * FAULTS_PER_PERIOD / phmi)))
        .isCloseTo(phmi, withinPercentage(5));
  }

  @Test
  void thePapersCaseNeedsABufferOfAboutThreeAndAHalf() {
    IntegrityCase found = Design.evaluate(MONITOR, credited(1.5, MTBS_HOURS), 200);
    assertThat(found.worstPhmi()).isCloseTo(3.05e-6, withinPercentage(0.2));
    assertThat(Design.shortfall(found)).endsWith("buffer_ratio from 1.5 to 3.49");
    assertThat(Design.evaluate(MONITOR, credited(3.49, MTBS_HOURS), 200).feasible()).isTrue();
    assertThat(Design.evaluate(MONITOR, credited(3.48, MTBS_HOURS), 200).feasible()).isFalse();

    SimulatedFault oneArc = new SimulatedFault(25);
    oneArc.buffer = 3.2;
    assertThat(FAULTS_PER_PERIOD * oneArc.misleadingPeriods(400_000)).isGreaterThan(1e-6);
  }

  @ParameterizedTest
  @CsvSource({"1, , 2", "1.5, , 4.5", "1.5, 3600, 4.5", "100, 100, 100", "1, 0.01, 4.5"})
  void searchFindsWhatADenseScanFinds(double buffer, Double mtbsHours, double gate) {
    IntegritySettings settings = credited(buffer, mtbsHours);
    Risk risk = Risk.ofOneSatellite(gated(gate), settings, 200);
    CusumDesign test = Thresholds.variance(MONITOR);
    double worst = 0;
    for (double ratio = 1; ratio < 1e6; ratio *= ratio < 20 ? 1.005 : 1.02) {
      worst = Math.max(worst, risk.phmi(ratio, Risk.mttdSeconds(test.samplesToAlarm(ratio), 200)));
    }
    assertThat(Design.evaluate(gated(gate), settings, 200).worstPhmi())
        .isCloseTo(worst, withinPercentage(0.1));
  }

  @Test
  void theLongestPeriodAndTheRequiredTimeSpendTheBudget() {
    IntegritySettings settings = credited(1.5, MTBS_HOURS);
    DesignStudy study = new DesignStudy(MONITOR, settings, 30);
    assertThat(Design.evaluate(MONITOR, settings, study.longestPeriodSeconds()).worstPhmi())
        .isCloseTo(1e-6, withinPercentage(0.01));
    assertThat(study.risk().phmi(5, study.risk().requiredMttdSeconds(5)))
        .isCloseTo(1e-6, withinPercentage(0.01));
  }

  @Test
  void saysWhenNoBufferInRangeIsEnough() {
    IntegrityCase found = Design.evaluate(MONITOR, credited(1.5, 1.0), 200);
    assertThat(found.minBufferRatio()).isNull();
    assertThat(Design.shortfall(found)).contains("no buffer ratio up to 100");
  }

  @Test
  void theGateCountsOnlyWithTheCredit() {
    assertThat(Design.evaluate(gated(3), IntegritySettings.DEFAULTS, 200).worstPhmi())
        .isCloseTo(8.57e-7, withinPercentage(0.1));
    assertThat(Design.evaluate(gated(3), credited(1.5, null), 200).worstPhmi())
        .isLessThan(Design.evaluate(MONITOR, credited(1.5, null), 200).worstPhmi());
  }

  private static double bound(double ratio, double buffer, double gate, double cap) {
    double samples = Thresholds.variance(MONITOR, cap).samplesToAlarm(ratio);
    return Risk.ofOneSatellite(gated(gate), credited(buffer, MTBS_HOURS), 200)
        .phmi(ratio, Risk.mttdSeconds(samples, 200));
  }

  private static MonitorSettings gated(double gate) {
    return new MonitorSettings(
        10, 200, 2, 1e-6, 0, Response.WARN, Response.EXCLUDE, Map.of(), gate, 100);
  }

  private static IntegritySettings credited(double buffer, Double mtbsHours) {
    return new IntegritySettings(buffer, 6e-6, 1e-6, mtbsHours, false, null, null, null, true);
  }
}
