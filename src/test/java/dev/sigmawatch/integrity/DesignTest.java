package dev.sigmawatch.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reference figures for the paper's equations, which docs/method.md gives. */
class DesignTest {
  private static final MonitorSettings MONITOR = MonitorSettings.DEFAULTS;
  private static final DesignStudy DEFAULTS =
      new DesignStudy(Design.evaluate(MONITOR, IntegritySettings.DEFAULTS, 200), 30);
  private static final DesignStudy CONSTANT =
      new DesignStudy(Design.evaluate(MONITOR, settings(2, 3600.0), 200), 30);

  @ParameterizedTest
  @CsvSource({
    "1.3, 2.31e-9, 1.74e-14",
    "1.5, 1.16e-8, 1.55e-12",
    "2, 1.96e-7, 1.58e-9",
    "3, 8.39e-7, 2.77e-7",
    "5, 3.09e-7, 4.19e-6",
    "7, 4.25e-8, 9.33e-6"
  })
  void matchesReferenceRisks(double ratio, double withDefaults, double withConstantMtbs) {
    assertThat(DEFAULTS.fault(ratio).phmi()).isCloseTo(withDefaults, withinPercentage(0.5));
    assertThat(CONSTANT.fault(ratio).phmi()).isCloseTo(withConstantMtbs, withinPercentage(0.5));
  }

  @Test
  void defaultsMeetTheBudgetUpToAPeriodOf233Seconds() {
    IntegrityCase found = DEFAULTS.integrityCase();
    assertThat(found.faultFreeMultiplier()).isCloseTo(4.52639, within(5e-6));
    assertThat(found.worstPhmi()).isCloseTo(8.57e-7, within(0.005e-7));
    assertThat(found.minBufferRatio()).isCloseTo(1.457, within(0.0005));
    assertThat(DEFAULTS.longestPeriodSeconds()).isCloseTo(233, within(0.5));
    assertThat(Design.evaluate(MONITOR, IntegritySettings.DEFAULTS, 233).feasible()).isTrue();
    assertThat(Design.evaluate(MONITOR, IntegritySettings.DEFAULTS, 234).feasible()).isFalse();
    assertThat(DEFAULTS.siteWideFeasible()).isTrue();
  }

  @Test
  void noBufferCoversEveryFaultAtAConstantMtbs() {
    assertThat(CONSTANT.fault(3.5).phmi()).isLessThan(1e-6);
    assertThat(CONSTANT.fault(3.61).phmi()).isGreaterThan(1e-6);
    assertThat(CONSTANT.integrityCase().minBufferRatio()).isNull();
    assertThat(CONSTANT.oneSatellite().faultRatio()).isInfinite();
    assertThat(CONSTANT.integrityCase().worstPhmi())
        .isCloseTo(400.0 / 3600 / 3600, withinPercentage(0.01));
  }

  @Test
  void givesTheRequirementsOfFigure3() {
    assertThat(CONSTANT.risk().unmonitoredFaultRatio()).isCloseTo(1.85, within(0.005));
    assertThat(CONSTANT.risk().requiredMttdSeconds(1.84)).isNull();
    assertThat(CONSTANT.risk().requiredMttdSeconds(2) / 3600).isCloseTo(656.4, within(0.05));
    assertThat(CONSTANT.risk().requiredMttdSeconds(3) / 60).isCloseTo(84.8, within(0.05));
    Risk frequent = new Risk(settings(2, 1000.0));
    assertThat(frequent.requiredMttdSeconds(2) / 3600).isCloseTo(182.3, within(0.05));
    assertThat(frequent.requiredMttdSeconds(3) / 60).isCloseTo(23.6, within(0.05));
  }

  @Test
  void givesTheLimitsOfEquation25() {
    assertThat(DEFAULTS.leastMtbsSeconds() / DesignStudy.SECONDS_PER_YEAR)
        .isCloseTo(6.34, within(0.005));
    assertThat(DEFAULTS.leastBudget(3600)).isCloseTo(1.54e-5, within(0.005e-5));
  }

  @Test
  void thirtySatellitesFalseAlarmEvery80Days() {
    assertThat(365.25 / DEFAULTS.falseAlarmsPerYear().variance()).isCloseTo(80, within(0.5));
  }

  /** A separate simulation of six million alarms gives 1.0646 for a ratio of 2. */
  @ParameterizedTest
  @CsvSource({"2, 1.0646, 0.002", "3, 1.15, 0.005", "7, 1.22, 0.005"})
  void faultEarlyInAnArcTakesLonger(double ratio, double factor, double tolerance) {
    DesignStudy.Fault fault = DEFAULTS.fault(ratio);
    assertThat(fault.earlySamplesToAlarm() / fault.samplesToAlarm())
        .isCloseTo(factor, within(tolerance));
  }

  @ParameterizedTest
  @CsvSource({"1, , 200", "1.2, , 30", "4, , 3600", "1.5, 120000, 200", "1.1, 1e7, 200"})
  void searchFindsWhatADenseScanFinds(double buffer, Double mtbsHours, double period) {
    IntegritySettings settings = settings(buffer, mtbsHours);
    Risk risk = new Risk(settings);
    CusumDesign test = Thresholds.variance(MONITOR);
    double worst = 0;
    double minBuffer = 1;
    for (double ratio = 1; ratio < 1e6; ratio *= ratio < 20 ? 1.002 : 1.05) {
      double mttd = Risk.mttdSeconds(test.samplesToAlarm(ratio), period);
      worst = Math.max(worst, risk.phmi(ratio, mttd));
      minBuffer = Math.max(minBuffer, risk.requiredBufferRatio(ratio, mttd));
    }
    IntegrityCase found = Design.evaluate(MONITOR, settings, period);
    assertThat(found.worstPhmi()).isCloseTo(worst, withinPercentage(0.05));
    assertThat(found.minBufferRatio()).isCloseTo(minBuffer, withinPercentage(0.05));
  }

  @Test
  void theSettingThatAShortfallNamesMendsIt() {
    assertThat(Design.shortfall(Design.evaluate(MONITOR, settings(1.5, null), 300)))
        .contains("300 s", "buffer_ratio from 1.5 to 1.58");
    assertThat(Design.evaluate(MONITOR, settings(1.58, null), 300).feasible()).isTrue();
    assertThat(Design.evaluate(MONITOR, settings(1.57, null), 300).feasible()).isFalse();

    assertThat(Design.shortfall(CONSTANT.integrityCase())).contains("more than 111112 hours");
    assertThat(Design.evaluate(MONITOR, settings(2, 111_112.0), 200).feasible()).isTrue();
  }

  @Test
  void anInfiniteCapChangesNothing() {
    assertThat(Design.evaluate(MONITOR, IntegritySettings.DEFAULTS, 200, Double.POSITIVE_INFINITY))
        .isEqualTo(DEFAULTS.integrityCase());
  }

  @Test
  void aCapSlowsTheAlarmAndTheCaseCountsThat() {
    IntegrityCase capped = Design.evaluate(MONITOR, IntegritySettings.DEFAULTS, 200, 16);
    assertThat(capped.threshold()).isEqualTo(29);
    assertThat(Design.shortfall(capped)).contains("1.07e-06", "from 1.5 to 1.52");
    // This one has the threshold of the uncapped test, and must not be taken for it.
    assertThat(Design.evaluate(MONITOR, IntegritySettings.DEFAULTS, 200, 25).worstPhmi())
        .isCloseTo(9.33e-7, within(0.005e-7));

    // The largest fault takes three samples, so four periods.
    assertThat(Design.shortfall(Design.evaluate(MONITOR, settings(2, 3600.0), 200, 16)))
        .contains("more than 222223 hours");
    assertThat(Design.evaluate(MONITOR, settings(2, 222_223.0), 200, 16).feasible()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"3.9", "-1", "NaN"})
  void refusesACapThatWouldBlindTheTest(double cap) {
    assertThatThrownBy(() -> Thresholds.variance(MONITOR, cap))
        .hasMessageContaining("the least is 4");
  }

  private static IntegritySettings settings(double bufferRatio, Double mtbsHours) {
    return new IntegritySettings(bufferRatio, 6e-6, 1e-6, mtbsHours, false, null, null, null);
  }
}
