package dev.sigmawatch.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.testing.SimulatedClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalRotationTest {
  private static final Satellite LATCHED = Satellite.parse("G07");
  private static final Satellite CLEARED = Satellite.parse("G08");
  private static final Satellite FLAPPING = Satellite.parse("G09");
  private static final Satellite EXCLUDED = Satellite.parse("E11");

  @TempDir Path folder;
  private final SimulatedClock clock = new SimulatedClock();
  private final List<Notice> notices = new ArrayList<>();
  private Path files;
  private StateStore stores;
  private StationStore station;

  private static MonitorEvent event(MonitorEvent.Type type, Satellite satellite) {
    return new MonitorEvent(type, GpsTime.of(2313, 10), satellite, "variance", 31.5, 30);
  }

  /** The saved state is from the time when both latches stood. */
  @BeforeEach
  void latch() {
    files = folder.resolve("stations/ref1");
    stores = StateStore.open(folder, notices::add, clock);
    station = stores.station("ref1");
    MonitorEvent stays = event(MonitorEvent.Type.ALARM, LATCHED);
    MonitorEvent goes = event(MonitorEvent.Type.ALARM, CLEARED);
    station.append(List.of(stays, goes));
    station.save(
        new MonitorState(Set.of(stays.key(), goes.key()), Map.of(), null, List.of(), List.of()));
    station.append(List.of(event(MonitorEvent.Type.CLEAR, CLEARED)));
    station.add(
        (sequence, logged) ->
            new JournalEntry.Exclusion(sequence, logged, EXCLUDED, null, false, "notice", null));
  }

  private void flapAndStop(int entries) {
    for (int i = 0; i < entries / 2; i++) {
      station.append(
          List.of(
              event(MonitorEvent.Type.ALARM, FLAPPING), event(MonitorEvent.Type.CLEAR, FLAPPING)));
      if (i % 100 == 0) {
        clock.settle();
      }
    }
    stores.close();
  }

  private void assertNothingLost(long entries) {
    Recovery recovery = new Recovery(files, clock.now());
    assertThat(recovery.holds(clock.now()).describe()).isEqualTo("latched: G07; excluded: E11");
    assertThat(recovery.snapshot().journalSequence()).isEqualTo(entries);
    assertThat(recovery.recent()).hasSize(Recovery.RECENT_ENTRIES);
  }

  @Test
  void theNewJournalAloneHoldsAllThatStandsAndTheArchivesAreBounded() throws IOException {
    flapAndStop(70_000);

    assertThat(files.resolve("journal.jsonl").toFile().length())
        .isLessThan(JournalRotation.FULL_BYTES);
    assertThat(files.toFile().list())
        .filteredOn(name -> name.startsWith("journal"))
        .hasSize(1 + JournalRotation.ARCHIVES);
    assertNothingLost(70_004);
    Files.delete(files.resolve("state.bin"));
    assertNothingLost(70_004);
  }

  @Test
  void theArchivesGiveEachEntryOnce() {
    flapAndStop(12_000);

    assertThat(Journals.entries(folder, "ref1").stream().map(JournalEntry::sequence).toList())
        .isEqualTo(LongStream.rangeClosed(1, 12_004).boxed().toList());
  }

  @Test
  void aRotationThatFailsLosesNothingAndIsReported() throws IOException {
    Files.createDirectories(files.resolve("journal.jsonl.new/in-the-way"));
    flapAndStop(6000);

    assertNothingLost(6004);
    assertThat(notices).extracting(Notice::key).containsOnly("journal-rotation");
  }
}
