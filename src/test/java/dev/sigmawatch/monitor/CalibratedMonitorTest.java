package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.noise.ModelId;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.simulation.Simulator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What changes once a station has a model. */
class CalibratedMonitorTest {
  private static final Satellite C01 = Satellite.of(Constellation.BEIDOU, 1);
  private static final NoiseModel MODEL =
      Bench.calibrate(Bench.quiet().seed(9).intervalSeconds(25), 86_400).model();
  private static final NoiseModel FAST_MODEL =
      Bench.calibrate(Bench.quiet().seed(9).intervalSeconds(1), 420).model();

  private final Bench bench = new Bench(Bench.quiet(), MODEL);

  @Test
  void onlyACalibratedStationWhoseStationMonitorExcludesIsAssured() {
    assertThat(bench.run(300).integrity()).isEqualTo(Assurance.ASSURED);
    assertThat(benchWith(10, Response.WARN, Response.WARN, MODEL).run(300).integrity())
        .isEqualTo(Assurance.BUDGET_WAIVED);
    assertThat(benchWith(1, Response.WARN, Response.EXCLUDE, FAST_MODEL).run(300).integrity())
        .isEqualTo(Assurance.UNCALIBRATED);
  }

  @Test
  void theModelsIdChangesInTheSameReportAsTheSigmas() {
    StationReport before = bench.run(300);
    assertThat(before.facts().modelId()).isEqualTo(ModelId.of(MODEL)).isNotNull();
    bench.monitor.setModel(NoiseModel.DEFAULT);
    assertThat(bench.monitor.report()).isSameAs(before);
    StationReport after = bench.step(epoch -> epoch);
    assertThat(after.facts().modelId()).isNull();
    assertThat(after.satellites()).noneMatch(SatelliteReport::calibrated);
    bench.monitor.setModel(MODEL);
    assertThat(bench.step(epoch -> epoch).facts().modelId()).isEqualTo(ModelId.of(MODEL));
  }

  @Test
  void aPairThatTheModelLacksIsMonitoredButNotUsed() {
    Bench wider =
        new Bench(Bench.quiet().systems(List.of(Constellation.GPS, Constellation.GALILEO)), MODEL);
    StationReport report = wider.run(210);
    assertThat(report.integrity()).isEqualTo(Assurance.ASSURED);
    assertThat(report.samples())
        .anyMatch(sample -> sample.satellite().constellation() == Constellation.GALILEO);
    assertThat(report.satellites())
        .filteredOn(one -> !one.calibrated())
        .extracting(SatelliteReport::state)
        .contains(SatelliteState.UNCALIBRATED)
        .doesNotContain(SatelliteState.OK);

    StationReport noneInView =
        new Bench(Bench.quiet().systems(List.of(Constellation.GALILEO)), MODEL).run(210);
    assertThat(noneInView.available()).isTrue();
    assertThat(noneInView.facts().modelId()).isNull();
    assertThat(noneInView.integrity()).isEqualTo(Assurance.UNCALIBRATED);
  }

  @Test
  void smoothingTurnedOnBlindsTheMonitorAndClearsNoLatch() {
    bench.fault("all:nominal=6");
    StationReport faulty = bench.run(3600);
    assertThat(faulty.stationAlarm()).isTrue();
    bench.fault("all:scale=0.02");
    StationReport smoothed = bench.run(12 * 3600);
    assertThat(smoothed.reasons()).contains(Reason.SMOOTHED_CODE, Reason.STATION_ALARM);
    assertThat(bench.events).noneMatch(event -> event.type() == MonitorEvent.Type.CLEAR);
    bench.fault();
    assertThat(bench.run(6 * 3600).reasons())
        .doesNotContain(Reason.SMOOTHED_CODE, Reason.STATION_ALARM);
  }

  @Test
  void neitherOneLoudSatelliteNorAReloadNorARestartHidesSmoothing() {
    bench.fault("all:scale=0.1", "C01:scale=300");
    assertThat(bench.run(3600).reasons()).containsExactly(Reason.SMOOTHED_CODE);
    // With 20 in view, that was known from the first samples on.
    assertThat(bench.reports).noneMatch(StationReport::available);
    bench.monitor.setModel(MODEL);
    bench.run(3600);
    assertThat(bench.reports).noneMatch(StationReport::available);

    bench.fault();
    Bench restarted =
        new Bench(bench.simulator, MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, MODEL);
    restarted.monitor.restore(bench.monitor.state());
    assertThat(restarted.run(10).reasons()).contains(Reason.SMOOTHED_CODE);
    assertThat(restarted.run(1200).available()).isTrue();
  }

  @Test
  void anotherSiteOrAntennaIsWarnedOf() {
    Bench moved =
        new Bench(
            Bench.quiet(),
            new NoiseModel(
                new Ecef(6_378_137, 0, 0),
                "TRM59800.00     NONE",
                MODEL.pairs(),
                Map.of(),
                Map.of(),
                MODEL.prediction()));
    moved.monitor.onEquipment(new Equipment("", "TRM59800.00"));
    moved.run(60);
    assertThat(moved.notices)
        .filteredOn(Notice::warning)
        .extracting(Notice::key)
        .containsExactly("model position");
    moved.monitor.onEquipment(new Equipment("", "LEIAR25.R4 LEIT"));
    moved.run(60);
    assertThat(moved.notices)
        .filteredOn(Notice::warning)
        .extracting(Notice::key)
        .containsExactly("model position", "model antenna");
  }

  @Test
  void aNewModelKeepsTheLatchesAndTheService() {
    Bench reloaded = new Bench(Bench.quiet(), NoiseModel.DEFAULT);
    reloaded.fault("C01:nominal=7");
    reloaded.run(3600);
    reloaded.monitor.setModel(MODEL);
    StationReport report = reloaded.run(10);
    assertThat(report.alarms()).containsExactly(C01);
    assertThat(report.available()).isTrue();
    assertThat(report.integrity()).isEqualTo(Assurance.ASSURED);
  }

  @Test
  void theFastMonitorWarnsOrExcludesAsSet() {
    for (Response response : Response.values()) {
      Bench fast = benchWith(1, response, Response.EXCLUDE, FAST_MODEL);
      fast.run(210);
      fast.fault("C01:scale=3");
      fast.run(60);
      switch (response) {
        case OFF -> assertThat(fast.events).isEmpty();
        case WARN ->
            assertThat(fast.events)
                .extracting(MonitorEvent::type, MonitorEvent::detector)
                .containsExactly(tuple(MonitorEvent.Type.WARNING, "fast"));
        case EXCLUDE -> assertThat(fast.satellite(C01).alarmDetector()).isEqualTo("fast");
      }
      assertThat(Bench.reading(fast.satellite(C01).readings(), "fast").isWarning())
          .isEqualTo(response != Response.OFF);
      assertThat(fast.satellite(C01).state())
          .isEqualTo(response == Response.EXCLUDE ? SatelliteState.ALARM : SatelliteState.OK);
    }
  }

  @Test
  void theFastMonitorThinsFasterDataAndSaysWhyItIsOffOnSlower() {
    Bench quick = benchWith(0.125, Response.WARN, Response.EXCLUDE, FAST_MODEL);
    quick.run(60);
    assertThat(quick.events).isEmpty();
    quick.fault("C01:scale=3");
    quick.run(60);
    assertThat(quick.events).extracting(MonitorEvent::satellite).containsExactly(C01);

    assertThat(
            Bench.reading(
                    benchWith(5, Response.WARN, Response.EXCLUDE, FAST_MODEL)
                        .run(60)
                        .facts()
                        .readings(),
                    "fast")
                .offReason())
        .contains("1 Hz");
    assertThat(
            Bench.reading(
                    benchWith(1, Response.WARN, Response.EXCLUDE, MODEL).run(60).facts().readings(),
                    "fast")
                .offReason())
        .contains("no whitening filter");
  }

  @Test
  void aLatchThatClearsWhileTheFastMonitorIsOffLeavesItAbleToTripAgain() {
    Bench fast = benchWith(1, Response.EXCLUDE, Response.EXCLUDE, FAST_MODEL);
    fast.run(210);
    fast.fault("C01:scale=3");
    fast.run(60);
    fast.fault();
    while (!fast.monitor.report().alarms().isEmpty() && fast.simulator.elapsedSeconds() < 86_400) {
      IntStream.range(0, 4).forEach(unused -> fast.simulator.next());
      fast.step(epoch -> epoch);
    }
    fast.fault("C01:scale=3");
    fast.run(90);
    assertThat(fast.events)
        .extracting(MonitorEvent::type, MonitorEvent::detector)
        .containsExactly(
            tuple(MonitorEvent.Type.ALARM, "fast"),
            tuple(MonitorEvent.Type.CLEAR, "fast"),
            tuple(MonitorEvent.Type.ALARM, "fast"));
  }

  private static Bench benchWith(
      double intervalSeconds, Response fast, Response station, NoiseModel model) {
    return new Bench(
        new Simulator(Bench.quiet().intervalSeconds(intervalSeconds)),
        Bench.responding(fast, station),
        IntegritySettings.DEFAULTS,
        model);
  }
}
