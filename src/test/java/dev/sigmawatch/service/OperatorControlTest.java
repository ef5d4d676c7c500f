package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.Journals;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reset, exclude and changes of model at a running daemon, with its default settings. */
class OperatorControlTest {
  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;
  private final List<StationStatus> sent = new ArrayList<>();

  @BeforeEach
  void start() throws IOException {
    daemon = new SimulatedDaemon(folder, "");
    link = daemon.addStation("ref1", 1);
    daemon.start().runUntilAvailable();
    daemon.observe(sent::add);
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  private SatelliteState stateOf(Satellite satellite) {
    return daemon.report().satellites().stream()
        .filter(one -> one.satellite().equals(satellite))
        .findFirst()
        .orElseThrow()
        .state();
  }

  private Satellite highest() {
    return link.simulator().highestFor(1800).get(0);
  }

  private List<JournalEntry> journal() {
    return Journals.entries(daemon.stateDir(), "ref1");
  }

  @Test
  void aResetCostsNoServiceAndTheSatelliteIsTestedBeforeItCountsAgain() {
    Satellite victim = daemon.raiseAlarm(link);
    sent.clear();

    assertThat(daemon.reset(victim.toString()))
        .containsExactly("ref1: reset " + victim, "ref1: no alarm is latched");
    assertThat(daemon.report().alarms()).isEmpty();
    assertThat(stateOf(victim)).isIn(SatelliteState.WARMING, SatelliteState.WITHHELD);
    daemon.run(450);
    assertThat(stateOf(victim)).isEqualTo(SatelliteState.OK);
    assertThat(sent).allMatch(status -> status.report().available());

    daemon.kill();
    assertThat(daemon.start().report().alarms()).isEmpty();
    assertThat(journal()).extracting(JournalEntry::type).containsExactly("alarm", "reset");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void resetAllLiftsTheLatchOfAnExcludedSatelliteAndLeavesItsExclusion(boolean running) {
    Satellite victim = daemon.raiseAlarm(link);
    daemon.exclude(victim, Duration.ofSeconds(600));
    if (running) {
      daemon.reset("all");
      assertThat(stateOf(victim)).isEqualTo(SatelliteState.EXCLUDED);
      assertThat(daemon.log)
          .anyMatch(
              line -> line.contains("reset " + victim + " by root (SUDO_USER=alice): repaired"));
    } else {
      daemon.kill();
      daemon.controlOffline(
          new ControlRequest(ControlRequest.Verb.RESET, null, "all", "repaired", null));
      daemon.start();
    }
    daemon.run(10);
    assertThat(daemon.report().alarms()).isEmpty();
    assertThat(stateOf(victim)).isEqualTo(SatelliteState.EXCLUDED);
    assertThat(((JournalEntry.Action) journal().get(2)).account())
        .isEqualTo(SimulatedDaemon.OPERATOR);

    daemon.run(600);
    assertThat(stateOf(victim)).isNotEqualTo(SatelliteState.EXCLUDED);
  }

  @Test
  void whatIsNotLatchedIsNotReset() {
    assertThatThrownBy(() -> daemon.reset("G01"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("G01 is not latched");
    assertThat(journal()).isEmpty();
  }

  @Test
  void anExclusionRaisesTheLevelsAtOnceAndStandsUntilItIsReset() {
    Satellite satellite = highest();
    double levelMeters = daemon.report().levels().verticalMeters();
    daemon.exclude(satellite, null);
    assertThat(daemon.report().levels().verticalMeters()).isGreaterThan(levelMeters);

    daemon.kill();
    daemon.start().runUntilAvailable();
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.EXCLUDED);

    daemon.reset(satellite.toString());
    daemon.restart(1).run(450);
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.OK);
  }

  @Test
  void aTimedExclusionEndsOnTimeAcrossARestartAndAStepOfTheHostClock() {
    Satellite satellite = highest();
    daemon.exclude(satellite, Duration.ofSeconds(60));
    daemon.exclude(satellite, Duration.ofSeconds(900));
    daemon.run(100);
    daemon.restart(100).run(10);
    daemon.clock.step(Duration.ofHours(1));
    daemon.run(10);
    daemon.clock.step(Duration.ofHours(-1));

    daemon.run(679);
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.EXCLUDED);
    daemon.run(2);
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.OK);
    assertThat(journal())
        .extracting(JournalEntry::type)
        .containsExactly("exclude", "exclude", "include");
  }

  @Test
  void anExclusionMadeWhileTheHostClockIsBehindEndsOnTimeAfterTheClockIsSet() {
    Satellite satellite = highest();
    daemon.clock.step(Duration.ofHours(-1));
    daemon.exclude(satellite, Duration.ofSeconds(300));
    daemon.run(50);
    daemon.clock.step(Duration.ofHours(1));
    daemon.run(50);

    daemon.restart(100).run(99);
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.EXCLUDED);
    daemon.run(3);
    assertThat(journal()).last().isInstanceOf(JournalEntry.ExclusionEnd.class);
  }

  @Test
  void anExclusionWhoseClockIsSetOnlyAtTheRestartRunsItsWholeDurationAgain() {
    Satellite satellite = highest();
    daemon.clock.step(Duration.ofHours(-1));
    daemon.exclude(satellite, Duration.ofSeconds(300));
    daemon.kill();
    daemon.clock.step(Duration.ofHours(1));

    daemon.start().run(299);
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.EXCLUDED);
    daemon.run(3);
    assertThat(journal()).last().isInstanceOf(JournalEntry.ExclusionEnd.class);
  }

  @Test
  void anExclusionMadeWhileTheDaemonIsStoppedIsInForceFromItsStart() {
    Satellite satellite = highest();
    daemon.stop();

    Outcome outcome =
        Outcome.ofCommand(
            "exclude", satellite, "--reason", "notice", "--state-dir", daemon.stateDir());
    assertThat(outcome.out()).contains("no alarm is latched; excluded: " + satellite);
    daemon.start().runUntilAvailable();
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.EXCLUDED);
  }

  @Test
  void aCommandMakesNoOldOrLateEpochAvailable() {
    link.gap(10);
    daemon.run(5);
    sent.clear();
    Satellite excluded = highest();
    daemon.exclude(excluded, null);
    assertThat(sent).isNotEmpty().noneMatch(status -> status.report().available());

    daemon.runUntilAvailable();
    link.delay(20);
    daemon.run(30);
    sent.clear();
    daemon.reset(excluded.toString());
    assertThat(sent)
        .isNotEmpty()
        .allMatch(status -> status.report().reasons().contains(Reason.LATE_DATA));
  }

  @Test
  void aSlowDiskIsOwnedUpToAndAStalledThreadDoesNothingLater() {
    Satellite satellite = highest();
    daemon.clock.stall(SimulatedDaemon.JOURNAL_THREADS, Duration.ofSeconds(8));
    assertThat(daemon.exclude(satellite, null)).last().asString().contains("a restart may undo it");

    daemon.clock.stall(SimulatedDaemon.STATION_THREADS, Duration.ofSeconds(8));
    assertThatThrownBy(() -> daemon.reset("all")).hasMessageContaining("does not answer");
    daemon.run(20);
    assertThat(stateOf(satellite)).isEqualTo(SatelliteState.EXCLUDED);
  }

  @Test
  void everyChangeOfModelIsJournalledOnce() throws IOException {
    Path model =
        Files.writeString(folder.resolve("model.yaml"), ModelWatchTest.MODEL.formatted("1.2"));
    daemon.addStation("ref1", 1, LiveReceiver.quiet().satellites(14), model);
    daemon.restart(1).run(1);
    daemon.restart(1).run(1);
    Files.writeString(model, ModelWatchTest.MODEL.formatted("1.35"));
    daemon.run(3);
    daemon.addStation("ref1", 1);
    daemon.restart(1).run(1);

    assertThat(journal())
        .extracting("reason")
        .containsExactly(
            model + ", at the start",
            model + ", after the file changed",
            "the default curve, at the start");
    assertThat(journal()).extracting("modelSha256").doesNotHaveDuplicates().last().isNull();
  }
}
