package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Satellite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which a latch could vanish, each of which must be noticed. */
class LostLatchesTest {
  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private Satellite latched;
  private Path station;

  @BeforeEach
  void latchAndStop() throws IOException {
    daemon = new SimulatedDaemon(folder, LiveReceiver.QUICK_MONITOR);
    ScriptedLink link = daemon.addStation("ref1", 1);
    daemon.start().runUntilAvailable();
    latched = daemon.raiseAlarm(link);
    daemon.stop();
    station = daemon.stateDir().resolve("stations/ref1");
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  @Test
  void theLatchesOfARenamedStationAreReportedUntilTheyAreReset() {
    daemon.removeStation("ref1");
    daemon.addStation("north", 1);
    daemon.start();

    assertThat(daemon.log)
        .anyMatch(
            line ->
                line.contains("'ref1' is not configured") && line.contains("latched: " + latched));
    assertThat(daemon.service().store().orphanedLatches()).containsOnlyKeys("ref1");

    daemon
        .service()
        .control(
            new ControlRequest(ControlRequest.Verb.RESET, "ref1", "all", "dismantled", null),
            SimulatedDaemon.OPERATOR,
            () -> true);
    assertThat(daemon.service().store().orphanedLatches()).isEmpty();
    assertThat(daemon.restart(1).service().store().orphanedLatches()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "stations", "stations/ref1", "stations/ref1/journal.jsonl"})
  void aDanglingLinkIsRefused(String place) throws IOException {
    Path link = daemon.stateDir().resolve(place);
    Files.move(link, folder.resolve("unmounted"));
    Files.createSymbolicLink(link, folder.resolve("mount/point"));

    assertThatThrownBy(daemon::start)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(link + " is a link to something that is not there");
    assertThat(folder.resolve("mount")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"rubble, rubble", "rubble, ", ", rubble", "rubble, 'rubble\n'"})
  void whenNeitherFileCanBeReadThatShowsUntilItIsAcknowledged(String state, String journal)
      throws IOException {
    replace("state.bin", state);
    replace("journal.jsonl", journal);

    assertThat(daemon.start().status().latchesLost()).contains("may have been lost");
    assertThat(daemon.restart(1).status().latchesLost()).isNotNull();
    daemon.reset("station");
    assertThat(daemon.status().latchesLost()).isNull();
    assertThat(daemon.restart(1).status().latchesLost()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"state.bin", "journal.jsonl"})
  void eitherFileAloneKeepsLatchesAndExclusions(String damaged) throws IOException {
    daemon.start().exclude(Satellite.parse("E36"), null);
    daemon.stop();
    replace(damaged, "rubble\n");

    assertThat(daemon.start().status().latchesLost()).isNull();
    assertThat(daemon.reset("all"))
        .contains("ref1: reset " + latched, "ref1: no alarm is latched; excluded: E36");
  }

  @Test
  void aFolderThatCannotBeMadeStopsNoMonitoring() throws IOException {
    Files.move(daemon.stateDir(), folder.resolve("elsewhere"));
    Files.writeString(daemon.stateDir(), "a file is in the way");

    daemon.start().runUntilAvailable();
    assertThat(daemon.status().stateSaved()).isFalse();
  }

  private void replace(String name, String content) throws IOException {
    Files.delete(station.resolve(name));
    if (content != null) {
      Files.writeString(station.resolve(name), content);
    }
  }
}
