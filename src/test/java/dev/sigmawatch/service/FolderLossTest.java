package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import dev.sigmawatch.store.StateStore;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A running daemon whose state folder is removed, taken, unwritable or full of evidence. */
class FolderLossTest {
  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;
  private Path evidence;

  @BeforeEach
  void start() throws IOException {
    daemon = new SimulatedDaemon(folder, "");
    link = daemon.addStation("ref1", 1);
    daemon.start().runUntilAvailable();
    evidence = daemon.stateDir().resolve("stations/ref1/evidence");
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  private String explain(Satellite satellite) {
    return Outcome.ofCommand("explain", satellite, "--state-dir", daemon.stateDir()).out();
  }

  @Test
  void aRemovedFolderGetsItsLatchesAndExclusionsBack() throws IOException {
    Satellite victim = daemon.raiseAlarm(link);
    daemon.exclude(Satellite.parse("E30"), null);
    daemon.run(1);

    Files.move(daemon.stateDir(), folder.resolve("removed"));
    daemon.run(2);
    daemon.kill();

    assertThat(daemon.start().report().alarms()).contains(victim);
    assertThat(daemon.reset("all")).contains("ref1: no alarm is latched; excluded: E30");
    assertThat(daemon.log).anyMatch(line -> line.contains("was removed or replaced"));
  }

  @Test
  void aFolderThatAnotherHasTakenIsNotWrittenAgain() throws IOException {
    StationStore station = daemon.service().stores().get("ref1");
    Files.delete(daemon.stateDir().resolve("lock"));
    StateStore other = StateStore.open(daemon.stateDir(), notice -> {}, HostClock.SYSTEM);
    daemon.run(2);
    other.close();
    daemon.run(2);

    assertThat(station.problem()).contains("another process has taken");
  }

  @Test
  void evidenceIsWrittenOnceTheDiskTakesIt() throws IOException {
    Files.writeString(evidence, "a file is in the way");
    Satellite victim = daemon.raiseAlarm(link);
    daemon.run(5);
    assertThat(explain(victim)).doesNotContain("The run-up");

    Files.delete(evidence);
    daemon.run(2);
    assertThat(explain(victim)).contains("The run-up");
  }

  @Test
  void theEvidenceOfAStandingLatchOutlastsNewerEvidence() throws IOException {
    Satellite victim = daemon.raiseAlarm(link);
    daemon.restart(1).run(1);
    for (int i = 0; i < 200; i++) {
      Files.createFile(evidence.resolve("20990101T000000." + i + "-E30-variance.json.gz"));
    }

    Satellite second =
        link.simulator().highestFor(600).stream()
            .filter(one -> !one.equals(victim))
            .findFirst()
            .orElseThrow();
    link.simulator().setFaults(List.of(Faults.lasting(second, Fault.Kind.NOMINAL, 8, 0)));
    daemon.runUntil(report -> report.alarms().size() > 1);
    daemon.run(1);

    assertThat(evidence.toFile().list()).hasSize(200);
    assertThat(explain(victim)).contains("still latched", "The run-up");
  }
}
