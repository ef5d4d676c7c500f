package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.Journals;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A state folder that the release of commit 03bde6d wrote from two simulated minutes. G07 alarmed
 * and was reset after the last save, and E03 is latched.
 */
class EarlierReleaseTest {
  private static final Path WRITTEN = Path.of("src/test/resources/folder-v1");

  @TempDir Path folder;

  @Test
  void itsLatchesAndJournalOpenWholeAndGoOn() throws IOException {
    try (SimulatedDaemon daemon = new SimulatedDaemon(folder, "")) {
      Path station = Files.createDirectories(daemon.stateDir().resolve("stations/ref1"));
      for (String name : List.of("state.bin", "journal.jsonl")) {
        Files.copy(WRITTEN.resolve("stations/ref1").resolve(name), station.resolve(name));
      }
      daemon.addStation("ref1", 1);
      daemon.start();

      StationStore store = daemon.service().stores().get("ref1");
      assertThat(daemon.report().alarms()).containsExactly(Satellite.parse("E03"));
      assertThat(daemon.status().latchesLost()).isNull();
      assertThat(store.restored().orbits()).hasSize(10);
      assertThat(store.restored().position().xMeters())
          .isCloseTo(Scenario.DEFAULT_POSITION.xMeters(), within(0.001));
      assertThat(Bench.cusums(store.restored()))
          .containsKey(Satellite.parse("E03"))
          .doesNotContainKey(Satellite.parse("G07"));
      assertThat(Outcome.ofCommand("explain", "G07", "--state-dir", daemon.stateDir()).out())
          .contains("313.3", "cable replaced", "No evidence is kept");

      daemon.restart(1).reset("E03");
      assertThat(daemon.log).noneMatch(line -> line.contains("damaged"));
      assertThat(Journals.entries(daemon.stateDir(), "ref1"))
          .extracting(JournalEntry::type)
          .containsExactly("alarm", "alarm", "reset", "reset");
      assertThat(Files.readString(station.resolve("journal.jsonl")))
          .startsWith(Files.readString(WRITTEN.resolve("stations/ref1/journal.jsonl")));
    }
  }

  @Test
  void itsCaptureReplaysWithEveryEpochAndBothAlarms() throws IOException {
    Path config = Files.writeString(folder.resolve("config.yaml"), LiveReceiver.QUICK_MONITOR);

    String out =
        Outcome.ofCommand("replay", WRITTEN.resolve("capture/ref1"), "--config", config, "--json")
            .out();
    List<JsonNode> lines =
        new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(out).readAll();

    assertThat(lines).filteredOn(GuidanceClient.type("status")).hasSize(120);
    assertThat(lines)
        .filteredOn(GuidanceClient.type("alarm"))
        .extracting(line -> line.get("satellite").asText())
        .containsExactly("G07", "E03");
  }
}
