package dev.sigmawatch.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sigmawatch.gnss.Satellite;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunLengthTest {
  private static final MonitorSettings DEFAULTS = MonitorSettings.DEFAULTS;

  /** From a 3,000-state Markov chain and from scusum.arl in R's spc 0.6.7. */
  @ParameterizedTest
  @CsvSource({
    "1, 1041000, 1040000",
    "1.3, 339.3, 288.8",
    "1.5, 62.50, 42.78",
    "2, 16.04, 9.984",
    "3, 6.046, 4.029",
    "5, 2.868, 2.178",
    "7, 2.086, 1.707"
  })
  void matchesReferenceRunLengths(double ratio, double fromZero, double withHeadStart) {
    CusumDesign test = Thresholds.variance(DEFAULTS);
    assertThat(test.samplesToAlarm(ratio)).isCloseTo(fromZero, withinPercentage(0.05));
    assertThat(test.samplesToAlarm(ratio, 0.5)).isCloseTo(withHeadStart, withinPercentage(0.05));
  }

  /** Each case has a standard error of 0.5% or less. */
  @ParameterizedTest
  @CsvSource({
    "1.46, 9, 6, 1, 0",
    "1.46, 9, 46, 1.5, 0",
    "1.46, 9, 46, 3, 0.3",
    "1.46, 9, 46, 1000, 0",
    "1.84839, 16, 29, 1.5, 0",
    "1.84839, 16, 29, 3, 0",
    "1.84839, 16, 29, 7, 0",
    "1.84839, 9, 25, 2, 0",
    "1.84839, 16.34, 29, 30, 0",
    "1.84839, 16.36, 29, 30, 0",
    "1.05, Infinity, 200, 1.5, 0",
    "4.65, Infinity, 1, 1, 0.9"
  })
  void matchesSimulation(double k, double cap, double threshold, double ratio, double headStart) {
    SplittableRandom random = new SplittableRandom(7);
    int alarms = 40_000;
    long samples = 0;
    for (int i = 0; i < alarms; i++) {
      for (double sum = headStart * threshold; sum <= threshold; samples++) {
        double z = ratio * random.nextGaussian();
        sum = Math.max(0, sum + Math.min(z * z, cap) - k);
      }
    }
    assertThat(new CusumDesign(k, cap, threshold).samplesToAlarm(ratio, headStart))
        .isCloseTo((double) samples / alarms, withinPercentage(1.5));
  }

  @Test
  void solvesTheReferenceThresholds() {
    assertThat(Thresholds.referenceValue(2)).isCloseTo(1.84839, within(5e-6));
    assertThat(Thresholds.exactVarianceThreshold(DEFAULTS, Thresholds.NO_CAP))
        .isCloseTo(29.89, within(0.005));
    assertThat(Thresholds.variance(DEFAULTS).threshold()).isEqualTo(30);
    assertThat(Thresholds.exactVarianceThreshold(with(2, 1e-7), Thresholds.NO_CAP))
        .isCloseTo(36.03, within(0.005));
  }

  @ParameterizedTest
  @CsvSource({"1.05, 1e-12", "1.05, 0.1", "2, 1e-12", "2, 0.1", "100, 1e-12", "100, 0.1"})
  void keepsTheFalseAlarmRateAtTheEndsOfTheSettings(double designRatio, double falseAlarm) {
    MonitorSettings settings = with(designRatio, falseAlarm);
    assertLeastThreshold(Thresholds.variance(settings), falseAlarm);
    assertLeastThreshold(Thresholds.fast(settings, 1), falseAlarm / 200);
    assertLeastThreshold(Thresholds.station(settings), falseAlarm / 2);
  }

  @ParameterizedTest
  @CsvSource({"19, 1e-6", "19, 1e-12", "20, 1e-11", "25, 1e-6", "25, 1e-12"})
  void solvesTheCappedThresholdAtTheLargestDesignFaultRatio(double cap, double falseAlarm) {
    assertLeastThreshold(Thresholds.variance(with(100, falseAlarm), cap), falseAlarm);
  }

  /** The run length jumps at 19.58, above which two capped steps no longer raise an alarm. */
  @Test
  void runLengthGrowsWithTheThresholdAcrossAJump() {
    double k = Thresholds.referenceValue(100);
    double before = 0;
    for (double threshold = 18; threshold <= 23; threshold += 0.5) {
      double samples = new CusumDesign(k, 19, threshold).samplesToAlarm(1);
      assertThat(samples).as("at %s", threshold).isGreaterThan(before);
      before = samples;
    }
  }

  /** The standard error is 1%. */
  @ParameterizedTest
  @CsvSource({"6", "9", "16"})
  void cappedTestKeepsItsFalseAlarmRateInSimulation(double cap) {
    CusumDesign test = Thresholds.variance(with(2, 1e-3), cap);
    SplittableRandom random = new SplittableRandom(7);
    int alarms = 10_000;
    long samples = 0;
    for (int i = 0; i < alarms; i++) {
      for (double sum = 0; sum <= test.threshold(); samples++) {
        double z = random.nextGaussian();
        sum = Math.max(0, sum + Math.min(z * z, cap) - 1.84839);
      }
    }
    assertThat((double) samples / alarms).isCloseTo(test.samplesToAlarm(1), withinPercentage(3));
    assertLeastThreshold(test, 1e-3);
  }

  @Test
  void siteWideSimulationDescribesTheStationMonitorInUse() {
    CusumDesign test = Thresholds.station(DEFAULTS);
    SplittableRandom random = new SplittableRandom(7);
    int alarms = 1000;
    int periods = 0;
    for (int i = 0; i < alarms; i++) {
      for (PooledCusum pool = new PooledCusum(test, 0); !pool.isTripped(); periods++) {
        for (int satellite = 0; satellite < 8; satellite++) {
          pool.add(Satellite.ofIndex(satellite), 1.5 * random.nextGaussian());
        }
      }
    }
    assertThat(SimulatedRunLength.siteWidePeriodsToAlarm(test, 8, 1.5))
        .isCloseTo((double) periods / alarms, withinPercentage(5))
        .isGreaterThan(test.samplesToAlarm(1.5) / 7);
  }

  private static void assertLeastThreshold(CusumDesign test, double falseAlarm) {
    assertThat(test.samplesToAlarm(1)).isGreaterThanOrEqualTo(1 / falseAlarm);
    if (test.threshold() > 1) {
      CusumDesign lower = new CusumDesign(test.k(), test.cap(), test.threshold() - 1);
      assertThat(lower.samplesToAlarm(1)).isLessThan(1 / falseAlarm);
    }
  }

  private static MonitorSettings with(double designRatio, double falseAlarm) {
    return new MonitorSettings(
        10,
        200,
        designRatio,
        falseAlarm,
        0,
        Response.WARN,
        Response.EXCLUDE,
        Response.WARN,
        DEFAULTS.signalPairs(),
        MonitorSettings.DEFAULTS.gateSigmas(),
        MonitorSettings.DEFAULTS.smoothingSeconds());
  }
}
