package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.config.ModelText;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.noise.CarrierNoise;
import dev.sigmawatch.noise.ModelId;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.simulation.Simulator;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The monitor of carrier noise on a simulated station at 1 Hz. */
class CarrierMonitorTest {
  private static final Satellite C01 = Satellite.parse("C01");

  @Test
  void aWarningChangesNoStateAndNoLevelAndEndsWithTheNoise() {
    Bench warning = noisy(Response.WARN);
    Bench off = noisy(Response.OFF);
    assertThat(off.events).isEmpty();
    assertThat(reading(off).verdict()).isEqualTo(Reading.Verdict.OFF);
    assertThat(warning.events)
        .extracting(MonitorEvent::type, MonitorEvent::satellite, MonitorEvent::detector)
        .containsExactly(tuple(MonitorEvent.Type.WARNING, C01, "carrier"));
    assertThat(reading(warning).isWarning()).isTrue();
    assertThat(warning.satellite(C01).state()).isEqualTo(SatelliteState.OK);
    assertThat(warning.reports.stream().map(StationReport::levels).toList())
        .isEqualTo(off.reports.stream().map(StationReport::levels).toList());
    assertThat(warning.monitor.report().claim().caseId())
        .isNotEqualTo(off.monitor.report().claim().caseId());

    warning.run(60);
    assertThat(reading(warning).isWarning()).isFalse();
    assertThat(warning.events).hasSize(1);
  }

  @Test
  void aLatchSurvivesARestartAndClearsByTheMirrorTestOnNewEpochsAlone() {
    Bench before = noisy(Response.EXCLUDE);
    assertThat(before.satellite(C01).state()).isEqualTo(SatelliteState.ALARM);
    assertThat(before.satellite(C01).alarmDetector()).isEqualTo("carrier");

    Bench after = bench(Response.EXCLUDE);
    after.monitor.restore(before.monitor.state());
    assertThat(after.run(before.simulator.elapsedSeconds()).alarms()).containsExactly(C01);
    assertThat(after.run(60).alarms()).isEmpty();
    assertThat(after.events)
        .extracting(MonitorEvent::type, MonitorEvent::detector)
        .containsExactly(tuple(MonitorEvent.Type.CLEAR, "carrier"));
    assertThat(after.satellite(C01).state()).isEqualTo(SatelliteState.OK);
  }

  @Test
  void aResetLiftsTheLatchOfItsSatelliteAloneAndSoDoesTheSettingWarn() {
    Bench bench = noisy(Response.EXCLUDE);
    Bench warning = bench(Response.WARN);
    warning.monitor.restore(bench.monitor.state());
    assertThat(warning.monitor.report().alarms()).isEmpty();

    assertThat(bench.monitor.reset(null).alarms()).containsExactly(C01);
    assertThat(bench.monitor.reset(C01).alarms()).isEmpty();
    assertThat(bench.run(30).alarms()).isEmpty();
  }

  @Test
  void theJournalAloneRestoresALatchBesideThatOfTheCode() {
    MonitorEvent alarm = noisy(Response.EXCLUDE).events.get(0);
    assertThat(alarm.key().isSameLatch(new DetectorKey("variance", C01))).isFalse();
    assertThat(MonitorState.EMPTY.after(alarm).sums())
        .containsOnlyKeys(new DetectorKey("carrier_newest_epoch", null));
  }

  @Test
  void oneSpikeOfThePhaseTripsNothing() {
    Bench bench = bench(Response.EXCLUDE);
    bench.run(30);
    bench.fault("C01:carrier=1");
    bench.run(1);
    bench.fault();
    bench.run(1);
    assertThat(reading(bench).statistic()).isGreaterThan(10);
    bench.run(30);
    assertThat(bench.events).isEmpty();
  }

  @Test
  void calibrationFitsEachSatelliteForItsIntervalAndTheModelKeepsIt() {
    Bench bench = bench(Response.WARN);
    bench.fault("C01:carrier=0.01");
    bench.run(480);
    NoiseLog log = new NoiseLog();
    bench.reports.forEach(log);
    NoiseModel model = Calibration.of(log, NoiseModel.DEFAULT).model();

    CarrierNoise noise =
        model.carriers().get(new PairKey(Constellation.BEIDOU, bench.satellite(C01).signals()));
    noise
        .factors()
        .forEach(
            (satellite, factor) ->
                assertThat(factor > 2)
                    .as("%s at %s", satellite, factor)
                    .isEqualTo(satellite.equals(C01)));
    assertThat(noise.factor(C01, 1)).isEqualTo(noise.factors().get(C01));
    assertThat(noise.factor(C01, 30)).isEqualTo(CarrierNoise.defaultFactor(C01, 30));

    NoiseModel read =
        ModelFile.parse(
            Path.of("model.yaml"), ModelText.of(model, List.of()).getBytes(StandardCharsets.UTF_8));
    NoiseModel without =
        new NoiseModel(
            model.position(),
            model.antenna(),
            model.pairs(),
            model.filters(),
            Map.of(),
            model.prediction());
    assertThat(ModelId.of(read)).isEqualTo(ModelId.of(model)).isNotEqualTo(ModelId.of(without));
  }

  /** Warmed up, and then with half a minute of noise on C01, which has just ended. */
  private static Bench noisy(Response response) {
    Bench bench = bench(response);
    bench.run(210);
    bench.fault("C01:carrier=0.05");
    bench.run(30);
    bench.fault();
    return bench;
  }

  private static Bench bench(Response carrier) {
    return new Bench(
        new Simulator(Bench.quiet().intervalSeconds(1)),
        new MonitorSettings(
            10, 200, 2, 1e-6, 0, Response.WARN, Response.EXCLUDE, carrier, Map.of(), 4.5, 100),
        IntegritySettings.DEFAULTS,
        NoiseModel.DEFAULT);
  }

  private static Reading reading(Bench bench) {
    return Bench.reading(bench.satellite(C01).readings(), "carrier");
  }
}
