package dev.sigmawatch.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.TestedSample;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds simulator, RTCM3 decoder and monitor together to the run lengths of the design. */
class RunLengthsThroughTheChainTest {
  private static final int FAULTS = 2000;
  private static final int SAMPLES_BEFORE_FAULT = 20;

  /** Every epoch is a sample, so that no gross value between samples shortens a run. */
  private static Scenario independentNoise(int seed) {
    return new Scenario()
        .seed(seed)
        .start(Scenario.DEFAULT_START.plusSeconds(seed * 5000.0))
        .intervalSeconds(MonitorSettings.DEFAULTS.samplePeriodSeconds())
        .multipathSeconds(0)
        .slipsPerHour(0);
  }

  /** The expected means are those of scusum.arl in R's spc package, at a threshold of 30. */
  @ParameterizedTest
  @CsvSource({"2,16.04", "3,6.046", "7,2.086"})
  void alarmsAfterThePredictedNumberOfSamples(double ratio, double expectedSamples) {
    IntSummaryStatistics runs = new IntSummaryStatistics();
    for (int seed = 0; runs.getCount() < FAULTS; seed++) {
      WholeChain chain = new WholeChain(independentNoise(seed), StreamFormat.RTCM3);
      Map<Satellite, Integer> faulty = new HashMap<>();
      testedAllAlong(chain).forEach(satellite -> faulty.put(satellite, 0));
      chain.simulator.setFaults(
          faulty.keySet().stream()
              .map(satellite -> Faults.lasting(satellite, Fault.Kind.NOMINAL, ratio, 0))
              .toList());
      // One that sets first is followed into its next pass: dropping it would favour short runs.
      while (!faulty.isEmpty()) {
        assertThat(chain.simulator.elapsedSeconds()).isLessThan(10 * 86_400);
        StationReport report = chain.step();
        report
            .samples()
            .forEach(
                sample -> faulty.computeIfPresent(sample.satellite(), (same, count) -> count + 1));
        report.alarms().stream()
            .filter(faulty::containsKey)
            .forEach(satellite -> runs.accept(faulty.remove(satellite)));
      }
    }

    System.out.printf(
        "validation: %.2f samples to alarm over %d faults, designed %.2f%n",
        runs.getAverage(), runs.getCount(), expectedSamples);
    assertThat(runs.getAverage()).isCloseTo(expectedSamples, withinPercentage(10));
  }

  @Test
  void raisesFalseAlarmsAtThePredictedRate() {
    MonitorSettings touchy =
        new MonitorSettings(
            10,
            200,
            2,
            5e-3,
            0,
            Response.OFF,
            Response.OFF,
            Response.WARN,
            Map.of(),
            MonitorSettings.DEFAULTS.gateSigmas(),
            MonitorSettings.DEFAULTS.smoothingSeconds());
    long samples = 0;
    int alarms = 0;
    for (int seed = 0; alarms < 1500; seed++) {
      WholeChain chain = new WholeChain(independentNoise(seed), StreamFormat.RTCM3, touchy);
      // Each satellite counts up to its first alarm: after readmission its sum has a head start.
      Set<Satellite> alarmed = new HashSet<>();
      for (int epoch = 0; epoch < 600; epoch++) {
        StationReport report = chain.step();
        samples +=
            report.samples().stream()
                .filter(sample -> !alarmed.contains(sample.satellite()))
                .count();
        alarmed.addAll(report.alarms());
      }
      alarms += alarmed.size();
      assertThat(seed).isLessThan(100);
    }

    System.out.printf(
        "validation: %.0f samples to a false alarm, designed %.1f%n",
        (double) samples / alarms, Thresholds.variance(touchy).samplesToAlarm(1));
    assertThat((double) samples / alarms)
        .isCloseTo(Thresholds.variance(touchy).samplesToAlarm(1), withinPercentage(10));
  }

  /** Runs the healthy start, and returns the satellites that were tested at each of its samples. */
  private static List<Satellite> testedAllAlong(WholeChain chain) {
    chain.runTo(600);
    Map<Satellite, Integer> tested = new HashMap<>();
    for (int epoch = 0; epoch < SAMPLES_BEFORE_FAULT; epoch++) {
      for (TestedSample sample : chain.step().samples()) {
        tested.merge(sample.satellite(), 1, Integer::sum);
      }
    }
    assertThat(chain.events).isEmpty();
    tested.values().removeIf(count -> count < SAMPLES_BEFORE_FAULT);
    assertThat(tested).hasSizeGreaterThan(10);
    return List.copyOf(tested.keySet());
  }
}
