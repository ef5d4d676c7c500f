package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.simulation.Simulator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PooledDetectorTest {
  private final Bench bench = new Bench(Bench.quiet().intervalSeconds(50), NoiseModel.DEFAULT);

  @ParameterizedTest
  @ValueSource(ints = {10, 1000})
  void oneBadSatelliteOfEightDoesNotStopTheStationInTenDays(int ratio) {
    Bench eight =
        new Bench(
            Bench.quiet().systems(List.of(Constellation.BEIDOU)).satellites(8).intervalSeconds(100),
            NoiseModel.DEFAULT);
    eight.fault("C01:nominal=" + ratio);
    StationReport report = eight.run(10 * 86_400);
    assertThat(report.satellites()).hasSize(8);
    assertThat(eight.events)
        .extracting(event -> event.satellite() + " " + event.type())
        .containsExactly("C01 ALARM");
  }

  @Test
  void satellitesAlreadyInAlarmStillCount() {
    Bench before =
        new Bench(
            bench.simulator,
            Bench.responding(Response.OFF, Response.OFF),
            IntegritySettings.DEFAULTS,
            NoiseModel.DEFAULT);
    before.fault("all:nominal=5");
    assertThat(before.run(3600).alarms()).hasSizeGreaterThan(15);
    assertThat(before.events).noneMatch(event -> event.detector().equals("station"));
    bench.monitor.restore(before.monitor.state());
    assertThat(bench.run(900).reasons()).startsWith(Reason.STATION_ALARM);
  }

  @Test
  void theAlarmSurvivesARestartAndClearsByTheMirrorTestDespiteOneBadSatellite() {
    bench.fault("all:nominal=1.6");
    assertThat(bench.run(3 * 3600).stationAlarm()).isTrue();
    Bench restarted =
        new Bench(
            bench.simulator,
            MonitorSettings.DEFAULTS,
            IntegritySettings.DEFAULTS,
            NoiseModel.DEFAULT);
    restarted.monitor.restore(bench.monitor.state());
    assertThat(restarted.monitor.report().reasons())
        .containsExactly(Reason.NO_DATA, Reason.STATION_ALARM);
    restarted.run(3600);
    assertThat(restarted.reports).noneMatch(StationReport::available);
    restarted.fault("C01:nominal=100");
    assertThat(restarted.run(2 * 3600).available()).isTrue();
    assertThat(restarted.events)
        .filteredOn(event -> event.satellite() == null)
        .extracting(MonitorEvent::type, MonitorEvent::detector)
        .containsExactly(tuple(MonitorEvent.Type.CLEAR, "station"));
  }

  @Test
  void setToWarnItExcludesNothing() {
    Simulator simulator = new Simulator(Bench.quiet().intervalSeconds(50).noiseRatio(1.5));
    Bench warning =
        new Bench(
            simulator,
            Bench.responding(Response.OFF, Response.WARN),
            IntegritySettings.DEFAULTS,
            NoiseModel.DEFAULT);
    StationReport report = warning.run(3600);
    assertThat(report.available()).isTrue();
    assertThat(Bench.reading(report.facts().readings(), "station").isWarning()).isTrue();
    assertThat(warning.events)
        .filteredOn(event -> event.satellite() == null)
        .extracting(MonitorEvent::type)
        .containsExactly(MonitorEvent.Type.WARNING);
  }
}
