package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.Journals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A latch or an exclusion ends only by an operator, or on fresh data that the model in force has
 * tested.
 */
class LiftingTest {
  private static final int HOUR = 3600;

  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;

  private void prepare(String yaml, double intervalSeconds, Scenario scenario) throws IOException {
    daemon = new SimulatedDaemon(folder, yaml);
    link = daemon.addStation("ref1", intervalSeconds, scenario, null);
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  private List<String> journal() {
    return Journals.entries(daemon.stateDir(), "ref1").stream().map(JournalEntry::type).toList();
  }

  private SatelliteState stateOf(Satellite satellite) {
    return daemon.report().satellites().stream()
        .filter(one -> one.satellite().equals(satellite))
        .findAny()
        .orElseThrow()
        .state();
  }

  @Test
  void adoptingAModelLiftsNoAlarm() throws IOException {
    prepare(
        "",
        30,
        new Scenario()
            .systems(List.of(Constellation.GPS, Constellation.GALILEO))
            .satellites(20)
            .slipsPerHour(0)
            .faults(List.of(Fault.parse("all:nominal=2@106800"))));
    daemon.calibrateItself("ref1");
    daemon.start().run(107_800);
    assertThat(daemon.report().stationAlarm()).isTrue();
    List<StationStatus> sent = new ArrayList<>();
    daemon.observe(sent::add);
    daemon.run(HOUR);
    assertThat(journal()).contains("model").doesNotContain("reset", "clear");
    assertThat(sent).allMatch(status -> status.report().stationAlarm());
  }

  @ParameterizedTest
  @CsvSource({"all, 5", "all, null", "C01, 5", "C01, null"})
  void repeatedDataClearsNoAlarm(String faulty, String maxClockOffset) throws IOException {
    prepare(
        "integrity: {max_clock_offset_s: " + maxClockOffset + "}",
        5,
        Bench.quiet().noiseRatio(0.7));
    daemon.start().run(1200);
    link.simulator()
        .setFaults(
            List.of(
                Fault.parse(faulty + (faulty.equals("all") ? ":nominal=2.5@0" : ":nominal=12@0"))));
    double faultSeconds =
        daemon.runUntil(
            report ->
                report.stationAlarm() || (!faulty.equals("all") && !report.alarms().isEmpty()));
    link.gap(HOUR);
    for (int repeat = 0; repeat < 24; repeat++) {
      if (repeat == 12) {
        daemon.restart(0);
      }
      link.resend(faultSeconds + repeat + 990, faultSeconds + repeat + 5);
      daemon.run(1);
    }
    assertThat(journal()).contains("alarm").doesNotContain("clear");

    link.mendNoise();
    link.gap(0);
    daemon.run(4 * HOUR);
    assertThat(journal()).as("after fresh data").contains("clear");
  }

  @Test
  void lateDataClearsNoAlarm() throws IOException {
    prepare("", 5, Bench.quiet().noiseRatio(0.7));
    daemon.start().runUntilAvailable();
    daemon.raiseAlarm(link);
    link.delay(60);
    daemon.run(4 * HOUR);
    assertThat(journal()).containsExactly("alarm");
  }

  @Test
  void aLoopIsLearnedOnce() throws IOException {
    prepare("integrity: {max_clock_offset_s: null}", 30, Bench.quiet());
    daemon.calibrateItself("ref1");
    daemon.start().run(600);
    link.editEpochs(
        epoch ->
            new Epoch(
                Scenario.DEFAULT_START.plusSeconds(
                    epoch.time().secondsSince(Scenario.DEFAULT_START) % 600),
                epoch.satellites(),
                false,
                epoch.smoothing()));
    daemon.run(3 * HOUR);
    assertThat(daemon.status().calibration().share() * 30 * HOUR).isCloseTo(600, within(30.0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "null"})
  void aWrongHostClockAtTheStartEndsNoExclusion(String maxClockOffset) throws IOException {
    prepare(
        "integrity: {max_clock_offset_s: " + maxClockOffset + "}",
        1,
        LiveReceiver.quiet().satellites(14));
    daemon.start().runUntilAvailable();
    Satellite satellite = link.simulator().highestFor(1800).get(0);
    daemon.exclude(satellite, Duration.ofMinutes(20));
    daemon.stop();
    daemon.clock.step(Duration.ofHours(3));
    daemon.start().run(3);
    daemon.clock.step(Duration.ofHours(-3));
    daemon.run(1190);
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.EXCLUDED);
    daemon.run(15);
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.OK);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "model_version: 3\npairs:\n  - constellation: GPS\n    sig"})
  void aTruncatedModelOfItsOwnIsSetAsideAndLearnedAgain(String text) throws IOException {
    prepare("", 30, Bench.quiet());
    daemon.calibrateItself("ref1");
    Path model =
        Files.createDirectories(daemon.stateDir().resolve("stations/ref1")).resolve("model.yaml");
    Files.writeString(model, text);
    daemon.start().runUntilAvailable();
    assertThat(daemon.status().calibration().stage()).isEqualTo(CalibrationProgress.Stage.LEARNING);
    assertThat(model.resolveSibling("model.yaml.damaged")).hasContent(text);
    assertThat(daemon.log).anyMatch(line -> line.contains("model.yaml.damaged"));
  }

  @Test
  void aKillJustAsAModelIsAdoptedLeavesItInForceAndJournalled() throws IOException {
    prepare("", 30, Bench.quiet().systems(List.of(Constellation.BEIDOU)));
    daemon.calibrateItself("ref1");
    daemon.start().run(30 * HOUR - 60);
    daemon.clock.kill(SimulatedDaemon.JOURNAL_THREADS);
    daemon.clock.kill(SimulatedDaemon.STATE_THREAD);
    daemon.runUntil(report -> report.facts().modelId() != null);
    daemon.kill();
    daemon.start().runUntilAvailable();
    assertThat(journal()).containsExactly("model");
    assertThat(daemon.report().integrity()).isEqualTo(Assurance.ASSURED);
  }
}
