package dev.sigmawatch.cli;

import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.store.Journals;
import dev.sigmawatch.store.StateStore;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResetCommandTest {
  @TempDir Path folder;

  /** G07 is latched with a sum of 31.5, and E11 is not, with 2.25. */
  @BeforeEach
  void copyState() throws IOException {
    addStation("ref1");
  }

  private Path addStation(String id) throws IOException {
    Path station = Files.createDirectories(folder.resolve("stations").resolve(id));
    for (String name : new String[] {"state.bin", "journal.jsonl"}) {
      Files.copy(Path.of("src/test/resources/state-v1", name), station.resolve(name));
    }
    return station;
  }

  /** Its journal ends before the reset of the station alarm, and it has no saved state. */
  private void addStationInAlarm(String id) throws IOException {
    Path station = addStation(id);
    Path journal = station.resolve("journal.jsonl");
    Files.write(journal, Files.readAllLines(journal).subList(0, 4));
    Files.delete(station.resolve("state.bin"));
  }

  private Outcome reset(String target) {
    return Outcome.ofCommand("reset", target, "--reason", "new\ncable", "--state-dir", folder);
  }

  private MonitorState state(String id) {
    return Journals.restored(folder, id);
  }

  @Test
  void aResetLiftsTheLatchAndItsSumAndIsJournalled() throws IOException {
    assertThat(reset("g07"))
        .isEqualTo(new Outcome(0, "ref1: reset G07\nref1: no alarm is latched\n", ""));

    assertThat(Bench.latched(state("ref1"))).isEmpty();
    assertThat(Bench.cusums(state("ref1"))).containsOnlyKeys(Satellite.parse("E11"));
    assertThat(Files.readAllLines(folder.resolve("stations/ref1/journal.jsonl")))
        .last()
        .asString()
        .contains("\"type\":\"reset\",\"satellite\":\"G07\",\"reason\":\"new\\ncable\"");
  }

  @Test
  void theStationAlarmIsResetAloneOrWithAllOthers() throws IOException {
    addStationInAlarm("a");
    addStationInAlarm("b");
    Path config =
        Files.writeString(
            folder.resolve("c.yaml"), "state_dir: .\nstations: [{id: a, source: 'tcp://h:1'}]");

    assertThat(Outcome.ofCommand("reset", "station", "--reason", "r", "--config", config).out())
        .isEqualTo("a: reset station\na: still latched: G07\n");
    assertThat(state("b").stationLatched()).isTrue();
    assertThat(
            Outcome.ofCommand("reset", "all", "--reason", "r", "--config", config, "--station", "b")
                .out())
        .isEqualTo("b: reset station\nb: reset G07\nb: no alarm is latched\n");
  }

  @Test
  void whatCannotBeResetIsExplainedAndChangesNothing() throws IOException {
    MonitorState before = state("ref1");
    assertRefused(reset("E11"), "E11 is not latched, so nothing was reset; latched: G07");
    assertRefused(reset("ref1"), "goes after --station");
    assertRefused(
        Outcome.ofCommand("reset", "G07", "--reason", " ", "--state-dir", folder),
        "--reason must say");
    assertRefused(
        Outcome.ofCommand("reset", "G07", "--reason", "r", "--state-dir", folder.resolve("typo")),
        "holds no station's state");
    assertThat(folder.resolve("typo")).doesNotExist();
    StateStore daemon = StateStore.open(folder, notice -> {}, HostClock.SYSTEM);
    assertRefused(reset("G07"), "stop it, reset, then start it again");
    daemon.close();
    addStation("ref2");
    assertRefused(reset("G07"), "give --station with one of ref1, ref2");
    assertThat(state("ref1")).isEqualTo(before);
  }
}
