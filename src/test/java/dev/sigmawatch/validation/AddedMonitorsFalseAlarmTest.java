package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.noise.WhiteningFilter;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * The false-alarm rates of the station and fast monitors, simulated at thresholds low enough to
 * measure.
 */
class AddedMonitorsFalseAlarmTest {
  private static final int ALARMS = 400;
  private static final Satellite C01 = Satellite.of(Constellation.BEIDOU, 1);
  private static final MonitorSettings STATION =
      new MonitorSettings(
          10,
          200,
          2,
          0.1 / 15,
          0,
          Response.OFF,
          Response.EXCLUDE,
          Response.WARN,
          Map.of(),
          MonitorSettings.DEFAULTS.gateSigmas(),
          MonitorSettings.DEFAULTS.smoothingSeconds());

  @Test
  void theStationMonitorMeetsItsDesignWithOneSatelliteBadAndBeatsItWithNone() {
    double design = Thresholds.station(STATION).samplesToAlarm(1);
    double oneBad = healthySamplesToStationAlarm(true);
    double noneBad = healthySamplesToStationAlarm(false);
    Trials.report(
        "station monitor at threshold %.0f: designed %.0f samples to a false alarm, measured %.0f with one bad satellite and %.0f with none",
        Thresholds.station(STATION).threshold(), design, oneBad, noneBad);
    assertThat(oneBad).isCloseTo(design, withinPercentage(15));
    assertThat(noneBad).isGreaterThan(design);
  }

  private static double healthySamplesToStationAlarm(boolean oneBad) {
    Simulator simulator =
        new Simulator(
            Bench.quiet()
                .systems(List.of(Constellation.BEIDOU))
                .satellites(12)
                .intervalSeconds(100));
    long samples = 0;
    for (int alarm = 0; alarm < ALARMS; alarm++) {
      Bench bench = new Bench(simulator, STATION, IntegritySettings.DEFAULTS, NoiseModel.DEFAULT);
      if (oneBad) {
        bench.fault("C01:nominal=1000");
      }
      while (!bench.monitor.report().stationAlarm()) {
        samples +=
            bench.step(epoch -> epoch).samples().stream()
                .filter(sample -> !oneBad || !sample.satellite().equals(C01))
                .count();
      }
    }
    return (double) samples / ALARMS;
  }

  @Test
  void theFastMonitorMeetsItsDesignOnCorrelatedNoiseOnceTheMarginsAreTakenOut() {
    Scenario scenario = new Scenario().systems(List.of(Constellation.GPS)).slipsPerHour(0);
    Map<PairKey, WhiteningFilter> filters =
        new HashMap<>(Bench.calibrate(scenario.seed(5), 4 * 3600).model().filters());
    filters.replaceAll(
        (key, filter) ->
            new WhiteningFilter(
                filter.coefficients(), new SigmaModel(filter.sigma().rms(), Map.of(), 1, 1)));
    NoiseModel model = new NoiseModel(null, "", Map.of(), filters, Map.of(), null);
    // Each run ends before the variance monitor's first test, which at this rate would exclude at
    // once.
    MonitorSettings settings =
        new MonitorSettings(
            10,
            1000,
            2,
            0.9,
            0,
            Response.WARN,
            Response.OFF,
            Response.WARN,
            Map.of(),
            MonitorSettings.DEFAULTS.gateSigmas(),
            MonitorSettings.DEFAULTS.smoothingSeconds());
    Simulator simulator = new Simulator(scenario.seed(6));
    long seconds = 0;
    int warnings = 0;
    while (warnings < ALARMS) {
      Bench bench = new Bench(simulator, settings, IntegritySettings.DEFAULTS, model);
      Set<Satellite> warned = new HashSet<>();
      for (int epoch = 0; epoch < 990; epoch++) {
        StationReport report = bench.step(same -> same);
        seconds +=
            report.satellites().stream()
                .filter(one -> one.noise() != null)
                .map(SatelliteReport::satellite)
                .filter(one -> !warned.contains(one))
                .count();
        report.events().forEach(event -> warned.add(event.satellite()));
      }
      warnings += warned.size();
    }
    double design = Thresholds.fast(settings, 1).samplesToAlarm(1);
    Trials.report(
        "fast monitor at threshold %.0f: designed %.0f s to a false alarm, measured %.0f s",
        Thresholds.fast(settings, 1).threshold(), design, (double) seconds / warnings);
    assertThat((double) seconds / warnings).isCloseTo(design, withinPercentage(15));
  }
}
