package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.simulation.Simulator;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StationMonitorTest {
  /** Geostationary, so it never sets. */
  private static final Satellite C01 = Satellite.of(Constellation.BEIDOU, 1);

  private final Bench bench = new Bench(Bench.quiet(), NoiseModel.DEFAULT);

  @Test
  void nothingIsOkUntilItHasBeenTested() {
    assertThat(bench.monitor.report().reasons()).containsExactly(Reason.NO_DATA);
    bench.run(200);
    assertThat(bench.reports)
        .allMatch(report -> report.reasons().equals(List.of(Reason.WARMING_UP)));
    assertThat(bench.reports)
        .flatExtracting(StationReport::satellites)
        .noneMatch(one -> one.state() == SatelliteState.OK);
    StationReport report = bench.run(10);
    assertThat(report.available()).isTrue();
    assertThat(report.integrity()).isEqualTo(Assurance.UNCALIBRATED);
    assertThat(report.samples())
        .extracting(TestedSample::satellite)
        .isEqualTo(
            report.satellites().stream()
                .filter(one -> one.state() == SatelliteState.OK)
                .map(SatelliteReport::satellite)
                .toList());
  }

  @Test
  void theWarmUpEndsWhenItWasForetoldThoughTheSatellitesCameOneByOne() {
    List<Satellite> order =
        new Bench(Bench.quiet(), NoiseModel.DEFAULT)
            .run(210).samples().stream()
                .map(TestedSample::satellite)
                .sorted(Comparator.comparingInt(Satellite::number))
                .toList();
    for (int count = 1; count <= 30; count++) {
      List<Satellite> seen = order.subList(0, Math.min(count, order.size()));
      bench.run(
          10,
          epoch ->
              new Epoch(
                  epoch.time(),
                  epoch.satellites().stream()
                      .filter(one -> seen.contains(one.satellite()))
                      .toList(),
                  epoch.restart(),
                  epoch.smoothing()));
    }

    StationReport ready =
        bench.reports.stream().filter(StationReport::available).findFirst().orElseThrow();
    assertThat(ready.satellites())
        .as("three axes and two clocks")
        .filteredOn(one -> one.state() == SatelliteState.OK)
        .hasSize(5);
    assertThat(bench.reports)
        .filteredOn(report -> report.reasons().contains(Reason.WARMING_UP))
        .hasSize(20)
        .allSatisfy(
            report ->
                assertThat(report.facts().warmUpLeftSeconds())
                    .isEqualTo(ready.time().secondsSince(report.time())));
  }

  @Test
  void aLoneWildEpochIsWithheldAndAGrossErrorThatLastsAlarms() {
    UnaryOperator<Epoch> wild = Bench.editing(C01, one -> one.withCode(one.codeMeters() + 50));
    bench.run(250);
    assertThat(bench.run(10, wild).available()).isTrue();
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.WITHHELD);
    assertThat(bench.satellite(C01).withheldBy()).isEqualTo(Withholding.GATE);
    bench.run(50);
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.OK);
    assertThat(bench.events).isEmpty();

    StationReport report = bench.run(30, wild);
    assertThat(report.events())
        .extracting(MonitorEvent::type, MonitorEvent::satellite)
        .containsExactly(tuple(MonitorEvent.Type.ALARM, C01));
    assertThat(report.alarms()).containsExactly(C01);
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.ALARM);
    assertThat(report.available()).isTrue();
  }

  @Test
  void aLatchHoldsUnderTheFaultAndClearsHoursAfterItFromHalfTheThreshold() {
    bench.fault("C01:nominal=5");
    bench.run(6 * 3600);
    assertThat(bench.events)
        .extracting(MonitorEvent::type)
        .containsExactly(MonitorEvent.Type.ALARM);
    bench.fault();
    assertThat(bench.run(3000).alarms()).containsExactly(C01);
    bench.run(4 * 3600);
    assertThat(bench.events)
        .extracting(MonitorEvent::type)
        .containsExactly(MonitorEvent.Type.ALARM, MonitorEvent.Type.CLEAR);
    assertThat(bench.reports)
        .flatExtracting(StationReport::samples)
        .filteredOn(
            sample ->
                sample.satellite().equals(C01) && sample.time().equals(bench.events.get(1).time()))
        .extracting(TestedSample::cusum)
        .containsExactly(15.0);
  }

  @Test
  void latchesAndSumsSurviveALongStopButWarmUpDoesNot() {
    bench.fault("C01:nominal=7");
    bench.run(3600);
    MonitorState saved = bench.monitor.state();
    bench.run(300);
    Bench restarted =
        new Bench(
            bench.simulator,
            MonitorSettings.DEFAULTS,
            IntegritySettings.DEFAULTS,
            NoiseModel.DEFAULT);
    restarted.monitor.restore(saved);
    assertThat(restarted.monitor.report().alarms()).containsExactly(C01);
    assertThat(restarted.run(10).reasons()).containsExactly(Reason.WARMING_UP);
    assertThat(restarted.satellite(C01).state()).isEqualTo(SatelliteState.ALARM);
    assertThat(Bench.cusums(restarted.monitor.state())).containsAllEntriesOf(Bench.cusums(saved));
  }

  @Test
  void aNewArcMakesASatelliteWarmButKeepsItsSum() {
    bench.run(400);
    bench.run(10, Bench.editing(C01, one -> one.withCode(one.codeMeters() + 5)));
    double sum = bench.satellite(C01).cusum();
    assertThat(sum).isPositive();
    bench.run(300, Bench.editing(C01, one -> null));
    bench.run(10);
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.WARMING);
    assertThat(bench.satellite(C01).cusum()).isEqualTo(sum);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-60, 100, 86_400})
  void aJumpInTheTimeTagsIsNeverAvailable(double seconds) {
    assertThat(bench.run(300).available()).isTrue();
    StationReport report =
        bench.run(
            190,
            epoch ->
                new Epoch(
                    epoch.time().plusSeconds(seconds), epoch.satellites(), false, Smoothing.NONE));
    assertThat(report.available()).isFalse();
    assertThat(bench.reports.subList(30, 49)).noneMatch(StationReport::available);
    assertThat(bench.notices)
        .extracting(Notice::text)
        .anyMatch(text -> text.contains("time tags jumped"));
  }

  @Test
  void anOutageAfterTheFirstEpochIsNotTakenForTheInterval() {
    Bench slow = new Bench(Bench.quiet().intervalSeconds(210), NoiseModel.DEFAULT);
    assertThat(slow.run(420).reasons()).containsExactly(Reason.WARMING_UP);
    assertThat(slow.run(420).available()).isTrue();
  }

  @Test
  void aRepeatedEpochIsNotTestedTwice() {
    bench.run(200);
    Epoch epoch = bench.simulator.next();
    assertThat(bench.monitor.process(epoch).samples()).isNotEmpty();
    StationReport again = bench.monitor.process(epoch);
    assertThat(again.samples()).isEmpty();
    assertThat(again.facts().epochs()).isEqualTo(21);
  }

  @Test
  void eachLackIsNamed() {
    StationMonitor bare =
        new StationMonitor(
            StationSetup.forRecording(
                MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, List.of(), null),
            NoiseModel.DEFAULT,
            new OrbitStore(),
            notice -> {});
    assertThat(bare.process(bench.simulator.next()).reasons())
        .containsExactly(Reason.NO_POSITION, Reason.NO_ORBITS);
    bare.onPosition(bench.simulator.position());
    assertThat(bare.process(bench.simulator.next()).reasons()).containsExactly(Reason.NO_ORBITS);
    assertThat(
            bench
                .run(
                    10,
                    Bench.editing(
                        null, one -> one.signal().toString().matches("1C|2I") ? one : null))
                .reasons())
        .containsExactly(Reason.SINGLE_FREQUENCY);
    assertThat(
            bench
                .run(
                    10,
                    epoch ->
                        new Epoch(
                            epoch.time(), epoch.satellites().subList(0, 3), false, Smoothing.NONE))
                .reasons())
        .containsExactly(Reason.TOO_FEW_SATELLITES);
  }

  @Test
  void declaredSmoothingOverAMinuteWithholdsTheLevelsOnTheDefaultCurve() {
    assertThat(
            bench
                .run(
                    300,
                    epoch ->
                        new Epoch(
                            epoch.time(),
                            epoch.satellites(),
                            false,
                            everywhere(Smoothing.Interval.UP_TO_60_S)))
                .available())
        .isTrue();
    assertThat(bench.notices)
        .extracting(Notice::text)
        .singleElement()
        .asString()
        .contains("30 to 60 s");
    StationReport report =
        bench.run(
            10,
            epoch ->
                new Epoch(
                    epoch.time(),
                    epoch.satellites(),
                    false,
                    everywhere(Smoothing.Interval.UP_TO_2_MIN)));
    assertThat(report.reasons()).containsExactly(Reason.SMOOTHED_CODE);
    assertThat(report.satellites()).noneMatch(one -> one.state() == SatelliteState.OK);
  }

  @Test
  void dataTooSlowForTheBudgetIsUnavailableUnlessWaived() {
    Bench slow = new Bench(Bench.quiet().intervalSeconds(60), NoiseModel.DEFAULT);
    assertThat(slow.run(600).reasons()).containsExactly(Reason.BUDGET_NOT_MET);
    assertThat(slow.reports).noneMatch(StationReport::available);
    assertThat(slow.notices)
        .extracting(Notice::text)
        .singleElement()
        .asString()
        .contains("240 s", "buffer_ratio from 1.5 to 1.51");

    IntegritySettings waived = new IntegritySettings(1.5, 6e-6, 1e-6, null, true, null, null, null);
    StationReport report =
        new Bench(
                new Simulator(Bench.quiet().intervalSeconds(60)),
                MonitorSettings.DEFAULTS,
                waived,
                NoiseModel.DEFAULT)
            .run(600);
    assertThat(report.available()).isTrue();
    assertThat(report.integrity()).isEqualTo(Assurance.BUDGET_WAIVED);
  }

  @Test
  void aLevelAboveItsAlertLimitIsWithheld() {
    IntegritySettings tight = new IntegritySettings(1.5, 6e-6, 1e-6, null, false, null, null, 1.0);
    StationReport report =
        new Bench(bench.simulator, MonitorSettings.DEFAULTS, tight, NoiseModel.DEFAULT).run(300);
    assertThat(report.reasons()).containsExactly(Reason.ALERT_LIMIT);
    assertThat(report.levels()).isNull();
  }

  private static Smoothing everywhere(Smoothing.Interval interval) {
    Smoothing all = Smoothing.NONE;
    for (Constellation system : Constellation.values()) {
      all = all.with(system, interval);
    }
    return all;
  }
}
