package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.simulation.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks at every epoch, on a simulated station. */
class EpochChecksTest {
  private static final Satellite C01 = Satellite.of(Constellation.BEIDOU, 1);
  private static final NoiseModel MODEL =
      Bench.calibrate(Bench.quiet().seed(9).intervalSeconds(25), 86_400).model();
  private static final double HOUR = 3600;

  private Bench bench = new Bench(Bench.quiet(), MODEL);

  private static UnaryOperator<Epoch> step(Satellite satellite, double meters, boolean slip) {
    return Bench.editing(
        satellite,
        one ->
            new Observation(
                one.signal(),
                one.codeMeters() + meters,
                one.phaseCycles(),
                one.cn0DbHz(),
                slip,
                false));
  }

  private List<String> events() {
    return bench.events.stream()
        .map(event -> event.type().wireName() + " " + event.detector())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"30, false", "30, true"})
  void aStepIsReadmittedOnlyOnceItIsGone(double meters, boolean slipLater) {
    bench.run(HOUR);
    bench.run(HOUR, step(C01, meters, false));
    bench.run(10, step(C01, meters, slipLater));
    bench.run(10 * HOUR, step(C01, meters, false));
    assertThat(events()).containsExactly("alarm variance");
    bench.run(5 * HOUR);
    assertThat(events()).containsExactly("alarm variance", "clear variance");
  }

  @Test
  void aStepThatAGapHidesIsWithheldAtOnceAndThenLatched() {
    bench.run(HOUR);
    bench.run(300, Bench.editing(C01, one -> null));
    bench.run(10, step(C01, 60, true));
    assertThat(bench.satellite(C01).withheldBy()).isEqualTo(Withholding.RANGE);
    assertThat(bench.run(6 * HOUR, step(C01, 60, false)).facts().rangeChecked()).isTrue();
    assertThat(events()).containsExactly("alarm range");
  }

  @Test
  void aStepInsideTheRangeLimitIsReadmittedWithItsErrorInTheLevel() {
    bench.run(HOUR);
    StationReport report = bench.run(10 * HOUR, step(C01, 8, false));
    assertThat(events()).containsExactly("alarm variance", "clear variance");
    assertThat(report.integrity()).isEqualTo(Assurance.ASSURED);
    assertThat(bench.satellite(C01).error().measuredMeters()).isBetween(5.0, 11.0);
    assertThat(bench.satellite(C01).sigmaInflatedMeters()).as("its widened sigma").isGreaterThan(5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-2.2e7, 1234.5, 1e12})
  void anImpossiblePseudorangeIsWithheldAndCountedAndLatchesNothing(double meters) {
    bench = new Bench(Bench.quiet(), MODEL, Approach.standard("rwy", 270));

    bench.run(HOUR);
    // The epochs are 21 apart and the samples 20, so one of them is a sample.
    for (int epoch = 0; epoch < 20; epoch++) {
      bench.run(10, Bench.editing(C01, one -> one.withCode(meters)));
      assertThat(bench.satellite(C01).withheldBy()).isEqualTo(Withholding.IMPOSSIBLE);
      assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.WITHHELD);
      bench.run(200);
    }
    assertThat(events()).isEmpty();
    assertThat(bench.monitor.report().facts().withheld()).isEqualTo(20);
    assertThat(bench.satellite(C01).isInApproaches()).isTrue();
  }

  @Test
  void withLookAnglesAloneNothingIsAssured() {
    StationMonitor blind =
        new StationMonitor(
            StationSetup.forRecording(
                MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, List.of(), null),
            MODEL,
            new OrbitStore(),
            notice -> {});
    for (int epoch = 0; epoch < 100; epoch++) {
      bench
          .monitor
          .report()
          .satellites()
          .forEach(one -> blind.onLookAngles(one.satellite(), one.angles(), true));
      bench.step(
          next -> {
            blind.process(next);
            return next;
          });
    }
    assertThat(blind.report().available()).isTrue();
    assertThat(blind.report().facts().rangeChecked()).isFalse();
    assertThat(blind.report().notAssured()).containsExactly(NotAssured.NO_PREDICTION);
  }

  @Test
  void anObjectionDoesNotCountTheTimeOutOfView() {
    UnaryOperator<Epoch> absent =
        epoch ->
            new Epoch(
                epoch.time(),
                epoch.satellites().stream().filter(one -> !one.satellite().equals(C01)).toList(),
                false,
                epoch.smoothing());
    bench.run(600);
    bench.run(600, absent);
    bench.run(60, step(C01, 60, false));
    assertThat(bench.satellite(C01).withheldBy()).isEqualTo(Withholding.RANGE);
    bench.run(600, absent);
    bench.run(290, step(C01, 60, false));
    assertThat(events()).isEmpty();
    bench.run(20, step(C01, 60, false));
    assertThat(events()).containsExactly("alarm range");
  }

  @Test
  void aQuietAlarmGivesHowLongTheDataWasDead() {
    bench.run(600);
    bench.fault("C01:freeze");
    bench.run(400);
    assertThat(bench.events)
        .singleElement()
        .extracting(MonitorEvent::detector, MonitorEvent::statistic, MonitorEvent::threshold)
        .containsExactly("quiet", 300.0, 300.0);
  }

  @Test
  void frozenDataClearsNoLatch() {
    bench.run(HOUR);
    bench.fault("C01:nominal=7");
    bench.run(HOUR);
    bench.fault("C01:freeze");
    bench.run(8 * HOUR);
    assertThat(events()).containsExactly("alarm variance");
  }

  @ParameterizedTest
  @ValueSource(strings = {"G:freeze", "G:scale=0"})
  void aDeadConstellationIsNamedAndTheOtherServes(String fault) {
    Bench plain = new Bench(Bench.quiet(), NoiseModel.DEFAULT);
    plain.run(600);
    plain.fault(fault);
    StationReport report = plain.run(1200);
    assertThat(report.available()).isTrue();
    assertThat(report.satellites())
        .filteredOn(one -> one.state() == SatelliteState.OK)
        .allMatch(one -> one.satellite().constellation() == Constellation.BEIDOU);
    assertThat(plain.notices)
        .anyMatch(notice -> notice.text().startsWith("the GPS measurements are frozen"));
    assertThat(plain.events).isEmpty();
  }

  @Test
  void oneSatelliteFarBelowItsCalibratedNoiseIsWithheldUntilTheNoiseReturns() {
    bench.fault("C01:scale=0.08");
    bench.run(2 * HOUR);
    assertThat(bench.satellite(C01).withheldBy()).isEqualTo(Withholding.QUIET);
    bench.fault();
    bench.run(600);
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.OK);
  }

  @Test
  void aBurstOnAThirdOfTheSatellitesStopsThatEpochAlone() {
    bench.run(HOUR + 50);
    bench.fault("all:nominal=20");
    assertThat(bench.run(10).reasons()).contains(Reason.NOISE_BURST);
    bench.fault();
    StationReport after = bench.run(10);
    assertThat(after.available()).isTrue();
    assertThat(after.facts().withheld()).isBetween(8L, (long) after.satellites().size());
    assertThat(bench.events).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"15, true", "200, true", "1000, false", "2000000, false"})
  void aStatedPositionMayBeSomeMetresOffButNoMore(double meters, boolean accepted) {
    Bench moved = new Bench(Bench.quiet(), NoiseModel.DEFAULT);
    Ecef place = moved.simulator.position();
    double turn = meters / Math.hypot(place.xMeters(), place.yMeters());
    Ecef wrong =
        new Ecef(
            place.xMeters() * Math.cos(turn) - place.yMeters() * Math.sin(turn),
            place.xMeters() * Math.sin(turn) + place.yMeters() * Math.cos(turn),
            place.zMeters());
    moved.monitor.onPosition(wrong);
    assertThat(moved.run(HOUR).reasons())
        .isEqualTo(accepted ? List.of() : List.of(Reason.POSITION_MISMATCH));
    assertThat(moved.reports)
        .flatExtracting(StationReport::satellites)
        .noneMatch(one -> one.withheldBy() == Withholding.RANGE);
    moved.monitor.onPosition(place);
    assertThat(moved.run(10).available()).isTrue();
    moved.monitor.onPosition(wrong);
    assertThat(moved.run(10).available()).isEqualTo(accepted);
  }

  @Test
  void anotherBaseOrAntennaIsNotAssured() {
    NoiseModel here =
        new NoiseModel(
            bench.simulator.position(),
            "TRM59800.00",
            MODEL.pairs(),
            Map.of(),
            Map.of(),
            MODEL.prediction());
    bench.monitor.setModel(here);
    assertThat(bench.run(300).integrity()).isEqualTo(Assurance.ASSURED);
    bench.monitor.onEquipment(new Equipment("", "LEIAR25.R4 LEIT"));
    assertThat(bench.run(10).integrity()).isEqualTo(Assurance.UNCALIBRATED);
    bench.monitor.onEquipment(Equipment.UNKNOWN);
    Ecef place = bench.simulator.position();
    bench.monitor.onPosition(new Ecef(place.xMeters() + 60, place.yMeters(), place.zMeters()));
    assertThat(bench.run(10).integrity()).isEqualTo(Assurance.UNCALIBRATED);
  }

  @Test
  void aReloadedModelThatTheSamplesContradictVouchesForNobody() {
    NoiseModel tight =
        Bench.calibrate(
                Bench.quiet()
                    .seed(9)
                    .intervalSeconds(25)
                    .faults(List.of(Fault.parse("all:scale=0.3@0"))),
                6 * HOUR)
            .model();
    bench.run(2 * HOUR + 10);
    bench.monitor.setModel(tight);
    assertThat(bench.run(10).available()).isFalse();
  }

  @Test
  void aLinkThatThinsOutKeepsItsLifetimeUntilItHasBeenSteadyForTenMinutes() {
    Bench quick = Bench.live(Bench.quiet().intervalSeconds(1), NoiseModel.DEFAULT);
    quick.run(300);
    assertThat(thinned(quick, 9, 66))
        .allMatch(report -> report.facts().epochLifetimeSeconds() == 2.5);
    assertThat(quick.monitor.report().reasons()).containsExactly(Reason.LOW_RATE);
    thinned(quick, 9, 10);
    assertThat(quick.monitor.report().available()).isTrue();
    assertThat(quick.monitor.report().facts().epochLifetimeSeconds()).isEqualTo(22.5);

    thinned(quick, 40, 50);
    assertThat(quick.monitor.report().reasons()).contains(Reason.LOW_RATE);
  }

  private static List<StationReport> thinned(Bench bench, int every, int epochs) {
    List<StationReport> reports = new ArrayList<>();
    while (reports.size() < epochs) {
      IntStream.range(1, every).forEach(unused -> bench.simulator.next());
      reports.add(bench.step(epoch -> epoch));
    }
    return reports;
  }
}
