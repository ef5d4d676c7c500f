package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.Journals;
import dev.sigmawatch.testing.FullDisk;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A station is in doubt exactly when its files do not prove that every latch is known. */
class DoubtTest {
  private static final String STATE = "state.bin";
  private static final String JOURNAL = "journal.jsonl";
  private static final Satellite E36 = Satellite.parse("E36");

  enum Damage {
    EMPTIED,
    HALVED,
    LAST_LINE_CUT,
    ZEROED,
    DELETED;

    void applyTo(Path station, String... names) throws IOException {
      for (String name : names) {
        Path file = station.resolve(name);
        byte[] bytes = Files.readAllBytes(file);
        int kept =
            switch (this) {
              case EMPTIED, DELETED -> 0;
              case HALVED -> bytes.length / 2;
              case LAST_LINE_CUT -> startOfLastLine(bytes);
              case ZEROED -> bytes.length;
            };
        Files.delete(file);
        if (this != DELETED) {
          Files.write(file, this == ZEROED ? new byte[kept] : Arrays.copyOf(bytes, kept));
        }
      }
    }

    private static int startOfLastLine(byte[] bytes) {
      int start = bytes.length - 1;
      while (start > 0 && bytes[start - 1] != '\n') {
        start--;
      }
      return start;
    }
  }

  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;
  private Path station;

  @BeforeEach
  void configure() throws IOException {
    daemon = new SimulatedDaemon(folder, LiveReceiver.QUICK_MONITOR);
    link = daemon.addStation("ref1", 1);
    station = daemon.stateDir().resolve("stations/ref1");
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  private Satellite latchAndStop() {
    daemon.start().runUntilAvailable();
    daemon.exclude(E36, null);
    Satellite latched = daemon.raiseAlarm(link);
    daemon.stop();
    return latched;
  }

  private void assertDoubt(String id, boolean expected) {
    assertThat(daemon.status(id).latchesLost() != null).as("doubt at " + id).isEqualTo(expected);
    assertThat(daemon.status(id).report().notAssured().stream().map(NotAssured::wireName))
        .filteredOn("latches_lost"::equals)
        .hasSize(expected ? 1 : 0);
  }

  private void offline(String verb, String target) {
    Outcome outcome =
        Outcome.ofCommand(verb, target, "--reason", "test", "--state-dir", daemon.stateDir());
    assertThat(outcome.status()).as(outcome.toString()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void damageToBothFilesIsDoubtUntilAReset(Damage damage) throws IOException {
    latchAndStop();
    damage.applyTo(station, STATE, JOURNAL);

    daemon.start().runUntilAvailable();
    assertDoubt("ref1", true);
    assertThat(daemon.log).noneMatch(line -> line.contains("rebuilt from the journal"));
    daemon.restart(1);
    assertDoubt("ref1", true);
    daemon.reset("station");
    assertDoubt("ref1", false);
    daemon.stop();
    damage.applyTo(station, STATE);
    daemon.start();
    assertDoubt("ref1", false);
  }

  @ParameterizedTest
  @EnumSource
  void damageToOneFileIsNoDoubt(Damage damage) throws IOException {
    Satellite latched = latchAndStop();
    for (String name : List.of(STATE, JOURNAL)) {
      damage.applyTo(station, name);
      daemon.start();
      assertDoubt("ref1", false);
      assertThat(daemon.report().alarms()).containsExactly(latched);
      daemon.stop();
    }
  }

  @Test
  void aJournalThatLostAnAlarmEarlierProvesNothingLater() throws IOException {
    latchAndStop();
    Damage.LAST_LINE_CUT.applyTo(station, JOURNAL);
    daemon.start().exclude(Satellite.parse("E35"), null);
    daemon.stop();
    Damage.ZEROED.applyTo(station, STATE);

    daemon.start();
    assertDoubt("ref1", true);
  }

  @Test
  void anOfflineCommandJournalsTheLossFirst() throws IOException {
    latchAndStop();
    Damage.ZEROED.applyTo(station, STATE, JOURNAL);
    offline("exclude", "G02");

    assertThat(Journals.entries(daemon.stateDir(), "ref1"))
        .extracting(JournalEntry::type)
        .containsExactly("latches_lost", "exclude");
    daemon.start();
    assertDoubt("ref1", true);
  }

  @Test
  void anOfflineResetEndsTheDoubt() throws IOException {
    latchAndStop();
    Damage.HALVED.applyTo(station, STATE, JOURNAL);
    offline("reset", "all");

    daemon.start();
    assertDoubt("ref1", false);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void swappedFilesAreDoubtAtBothStations(boolean wholeFolders) throws IOException {
    latchAndStop();
    daemon.addStation("ref2", 1);
    daemon.start().stop();
    for (String name : wholeFolders ? List.of("") : List.of(STATE, JOURNAL)) {
      Path other = station.resolveSibling("ref2").resolve(name);
      Path aside = Files.move(station.resolve(name), folder.resolve("aside"));
      Files.move(other, station.resolve(name));
      Files.move(aside, other);
    }

    daemon.start();
    assertDoubt("ref1", true);
    assertDoubt("ref2", true);
  }

  @Test
  void aRenamedFolderIsNoDoubtAndItsOldIdMayBeUsedAgain() throws IOException {
    Satellite latched = latchAndStop();
    Files.move(station, station.resolveSibling("north"));
    daemon.removeStation("ref1");
    daemon.addStation("north", 1);
    daemon.start().stop();
    daemon.addStation("ref1", 1);
    daemon.start().restart(1);

    assertDoubt("north", false);
    assertDoubt("ref1", false);
    assertThat(daemon.status("north").report().alarms()).containsExactly(latched);
  }

  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "false, true", "true, true"})
  void anAlarmOnAFullDiskIsDoubtUnlessTheDiskRecovers(boolean killed, boolean recovers)
      throws IOException {
    daemon.start().runUntilAvailable();
    FullDisk disk = FullDisk.under(station);
    Satellite latched = daemon.raiseAlarm(link);
    if (recovers) {
      disk.free();
      daemon.run(killed ? 2 : 0);
    }
    if (killed) {
      daemon.kill();
    } else {
      daemon.stop();
    }
    if (!recovers) {
      disk.free();
    }

    daemon.start();
    assertDoubt("ref1", !recovers);
    assertThat(daemon.report().alarms().contains(latched)).isEqualTo(recovers);
  }

  @Test
  void anAlarmThatWasSentWhileTheJournalHungIsDoubtAfterAKill() {
    daemon.start().runUntilAvailable();
    daemon.clock.stall(SimulatedDaemon.JOURNAL_THREADS, Duration.ofMinutes(10));
    daemon.clock.stall(SimulatedDaemon.STATE_THREAD, Duration.ofMinutes(10));
    daemon.raiseAlarm(link);
    daemon.run(1);
    daemon.kill();

    daemon.start();
    assertDoubt("ref1", true);
  }

  @ParameterizedTest
  @CsvSource({"folder-v1/stations/ref1", "folder-v2/stations/ref1", "state-v1"})
  void foldersOfEarlierReleasesAreDoubtOnlyWhenDamaged(String written) throws IOException {
    for (Damage damage :
        List.of(Damage.EMPTIED, Damage.HALVED, Damage.LAST_LINE_CUT, Damage.ZEROED)) {
      copy(written);
      damage.applyTo(station, STATE, JOURNAL);
      daemon.start();
      assertDoubt("ref1", true);
      daemon.stop();
      Files.move(station, folder.resolve(damage.name()));
    }
    copy(written);
    daemon.start().restart(1);
    assertDoubt("ref1", false);
    assertThat(daemon.report().alarms()).isNotEmpty();
  }

  private void copy(String written) throws IOException {
    Files.createDirectories(station);
    for (String name : List.of(STATE, JOURNAL)) {
      Files.copy(Path.of("src/test/resources", written, name), station.resolve(name));
    }
  }
}
