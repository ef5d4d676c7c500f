package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.ReceiverMessage.VirtualStationMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.simulation.Simulator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When a station is assured, and what its stated position and an ageing model do to the level. */
class MeasuredLevelTest {
  private static final NoiseModel MODEL =
      Bench.calibrate(Bench.quiet().seed(9).intervalSeconds(25), 86_400).model();
  private static final Satellite C01 = Satellite.parse("C01");

  private final Bench bench = new Bench(Bench.quiet(), MODEL);

  private Ecef raised(double meters) {
    return new Horizon(bench.simulator.position()).moved(new Enu(0, 0, meters));
  }

  @Test
  void calibrationFindsTheAntennaWhateverPositionIsStated() {
    Bench wrong = new Bench(Bench.quiet().intervalSeconds(30), NoiseModel.DEFAULT);
    wrong.monitor.onPosition(raised(25));
    NoiseLog log = new NoiseLog();
    wrong.run(86_400);
    wrong.reports.forEach(log);
    assertThat(
            Calibration.of(log, NoiseModel.DEFAULT)
                .model()
                .position()
                .distanceMeters(wrong.simulator.position()))
        .isLessThan(0.3);
  }

  @Test
  void aWrongStatedPositionIsInTheLevelAndRaisesNoAlarm() {
    bench.monitor.onPosition(raised(25));
    StationReport report = bench.run(3600);
    assertThat(report.integrity()).isEqualTo(Assurance.ASSURED);
    // The true error is the offset plus the noise, which may lessen it.
    assertThat(report.levels().verticalMeters())
        .isGreaterThan(25 - bench.monitor.measuredError().verticalMeters());
    assertThat(
            bench.reports.stream()
                .filter(StationReport::available)
                .mapToDouble(one -> one.levels().verticalMeters())
                .average()
                .orElseThrow())
        .isGreaterThan(25);
    assertThat(report.claim().positionOffset().upMeters()).isCloseTo(25, within(0.3));
    assertThat(bench.events).isEmpty();
    assertThat(bench.notices)
        .anyMatch(
            notice ->
                notice.text().contains(Text.format("enter %.3f,", MODEL.position().xMeters())));
  }

  @Test
  void theStatedPositionCountsFromTheFirstEpochAfterARestart() {
    bench.monitor.onPosition(raised(25));
    bench.run(600);
    StationMonitor restarted =
        new StationMonitor(
            StationSetup.forRecording(
                MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, List.of(), null),
            MODEL,
            new OrbitStore(),
            notice -> {});
    restarted.restore(bench.monitor.state());
    assertThat(restarted.process(bench.simulator.next()).claim().positionOffset().upMeters())
        .isCloseTo(25, within(0.3));
  }

  @Test
  void anApproximatePositionIsNoError() {
    StationMonitor monitor =
        new StationMonitor(
            StationSetup.forRecording(
                MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, List.of(), null),
            MODEL,
            bench.monitor.orbits(),
            notice -> {});
    monitor.onApproximatePosition(raised(25));
    bench.run(
        600,
        epoch -> {
          monitor.process(epoch);
          return epoch;
        });
    assertThat(monitor.report().claim().positionOffset()).isNull();
    assertThat(monitor.report().levels().verticalMeters())
        .isCloseTo(bench.monitor.report().levels().verticalMeters(), within(0.3));
  }

  @Test
  void everyCauseOfNotAssuredIsGiven() {
    assertThat(bench.run(100).notAssured()).containsExactly(NotAssured.UNAVAILABLE);
    assertThat(bench.run(200).notAssured()).isEmpty();
    assertThat(bench.monitor.report().withdrawn(Reason.NO_DATA).integrity())
        .isNotEqualTo(Assurance.ASSURED);
    assertThat(causesWith(NoiseModel.DEFAULT))
        .containsExactly(NotAssured.NO_MODEL, NotAssured.NO_PREDICTION);
    assertThat(
            causesWith(
                new NoiseModel(null, "", MODEL.pairs(), Map.of(), Map.of(), MODEL.prediction())))
        .containsExactly(NotAssured.NO_PREDICTION);
    assertThat(
            causesWith(
                new NoiseModel(
                    raised(40), "", MODEL.pairs(), Map.of(), Map.of(), MODEL.prediction())))
        .containsExactly(NotAssured.OTHER_SITE);
    new StationFeed(bench.monitor, report -> {}, notice -> {})
        .accept(new VirtualStationMessage("message 1005"));
    assertThat(bench.run(10).notAssured()).containsExactly(NotAssured.VIRTUAL_STATION);
  }

  private static List<NotAssured> causesWith(NoiseModel model) {
    return new Bench(Bench.quiet(), model).run(300).notAssured();
  }

  @Test
  void theCaseIdFollowsTheModelAndTheSettings() {
    MonitorSettings usual = MonitorSettings.DEFAULTS;
    MonitorSettings wideGate =
        new MonitorSettings(
            10,
            200,
            2,
            1e-6,
            0,
            usual.fast(),
            usual.station(),
            usual.carrier(),
            Map.of(),
            100,
            100);
    Approach runway = Approach.standard("rwy", 270);
    Approach noAircraft = new Approach("rwy", 270, 3, 10, 40, AirborneNoise.NONE, 0, 0, 150);
    assertThat(
            List.of(
                caseId(usual, MODEL, runway),
                caseId(wideGate, MODEL, runway),
                caseId(usual, MODEL, noAircraft),
                caseId(usual, NoiseModel.DEFAULT, runway)))
        .doesNotHaveDuplicates()
        .startsWith(caseId(usual, MODEL, runway));
  }

  private static String caseId(MonitorSettings settings, NoiseModel model, Approach approach) {
    Bench one =
        new Bench(
            new Simulator(Bench.quiet()), settings, IntegritySettings.DEFAULTS, model, approach);
    return one.run(10).claim().caseId();
  }

  @Test
  void rangesThatOutgrowTheModelWidenItsSigmasAndAgeIt() {
    assertThat(bench.run(86_400).claim().modelAged()).isNull();
    double before = bench.satellite(C01).range().predictionSigmaMeters();
    Bench drifted = new Bench(Bench.quiet(), MODEL);
    drifted.fault(
        IntStream.rangeClosed(1, 32)
            .mapToObj(prn -> Text.format("G%02d:step=%d", prn, prn % 2 == 0 ? 1 : -1))
            .toArray(String[]::new));
    StationReport report = drifted.run(86_400);
    assertThat(report.claim().modelAged()).contains("range residuals of GPS");
    assertThat(drifted.notices).filteredOn(notice -> notice.key().equals("model aged")).hasSize(1);
    assertThat(report.satellites())
        .filteredOn(
            one ->
                one.state() == SatelliteState.OK
                    && one.satellite().constellation() == Constellation.GPS)
        .allMatch(one -> one.range().predictionSigmaMeters() > 2 * before);
    assertThat(drifted.events).isEmpty();
  }

  @Test
  void noiseThatOutgrowsTheModelAgesIt() {
    assertThat(new Bench(Bench.quiet().noiseRatio(1.4), MODEL).run(86_400).claim().modelAged())
        .contains("code noise");
  }
}
