package dev.sigmawatch.store;

import static dev.sigmawatch.monitor.status.MonitorEvent.Type.ALARM;
import static dev.sigmawatch.monitor.status.MonitorEvent.Type.CLEAR;
import static dev.sigmawatch.monitor.status.MonitorEvent.Type.WARNING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import dev.sigmawatch.store.StateFile.Snapshot;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateStoreTest {
  private static final GpsTime TIME = GpsTime.of(2313, 86_610.5);
  private static final Satellite G07 = Satellite.parse("G07");
  private static final Satellite E11 = Satellite.parse("E11");

  /** Every number differs, so that two fields cannot change places unnoticed. */
  private static final MonitorState STATE =
      new MonitorState(
          Set.of(new DetectorKey("variance", G07)),
          Map.of(
              new DetectorKey("variance", G07),
              31.5,
              new DetectorKey("variance", E11),
              2.25,
              new DetectorKey("station", null),
              3.5),
          new Ecef(4027894.006, 307045.6, 4919474.91),
          List.of(
              new KeplerEphemeris(
                  G07,
                  TIME,
                  1,
                  2,
                  new KeplerEphemeris.Elements(3, 4, 5, 6, 7, 8, 9, 10, 11),
                  new KeplerEphemeris.Harmonics(12, 13, 14, 15, 16, 17),
                  new KeplerEphemeris.Clock(TIME.plusSeconds(16), 18, 19, 20)),
              new GlonassEphemeris(
                  Satellite.parse("R03"),
                  TIME,
                  -7,
                  1,
                  new Ecef(2, 3, 4),
                  new GlonassEphemeris.Rate(5, 6, 7),
                  new GlonassEphemeris.Rate(8, 9, 10),
                  11,
                  12)),
          List.of());

  @TempDir Path temp;

  private final List<Notice> notices = new CopyOnWriteArrayList<>();
  private Path folder;
  private Path journal;
  private Path stateFile;
  private StateStore store;

  @BeforeEach
  void placeFiles() {
    folder = temp.resolve("state");
    journal = folder.resolve("stations/ref1/journal.jsonl");
    stateFile = journal.resolveSibling("state.bin");
  }

  @AfterEach
  void stop() {
    if (store != null) {
      store.close(Duration.ofMinutes(1));
      store = null;
    }
  }

  private StationStore restart() {
    stop();
    store = StateStore.open(folder, notices::add, HostClock.SYSTEM);
    return store.station("ref1");
  }

  private static MonitorEvent event(MonitorEvent.Type type, Satellite satellite) {
    return new MonitorEvent(
        type, TIME, satellite, satellite == null ? "station" : "variance", 31.5, 30);
  }

  private static void append(StationStore station, MonitorEvent... events) throws Exception {
    station.append(List.of(events)).get(1, TimeUnit.MINUTES);
  }

  private static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(10)).until(condition);
  }

  @Test
  void aSavedStateComesBackExactly() throws Exception {
    StationStore station = restart();
    assertThat(station.restored()).isEqualTo(MonitorState.EMPTY);
    append(station, event(ALARM, G07), event(WARNING, E11));
    station.save(STATE);
    List<JournalEntry> entries = station.recent();

    StationStore later = restart();
    assertThat(later.restored()).isEqualTo(STATE);
    assertThat(later.recent()).hasSize(1).isEqualTo(entries);
    assertThat(notices).isEmpty();
  }

  @Test
  void entriesAfterTheLastSaveAreAppliedToIt() throws Exception {
    StationStore station = restart();
    append(station, event(ALARM, G07));
    station.save(STATE);
    append(station, event(CLEAR, G07), event(ALARM, E11), event(ALARM, null));

    MonitorState restored = restart().restored();
    assertThat(Bench.latched(restored)).containsOnly(E11);
    assertThat(restored.stationLatched()).isTrue();
    assertThat(Bench.cusums(restored)).containsEntry(G07, 15.0);
  }

  @Test
  void aReplayedStationResetRestartsOnlyTheStationMonitorsAndAnAlarmKeepsItsTime()
      throws Exception {
    DetectorKey smoothing = new DetectorKey("smoothing", null);
    StationStore station = restart();
    station.save(
        new MonitorState(
            Set.of(),
            Map.of(
                smoothing,
                1.0,
                new DetectorKey("station", null),
                40.0,
                new DetectorKey("smoothed_station", null),
                9.0),
            null,
            List.of(),
            List.of()));
    append(station, event(ALARM, null));
    stop();
    try (StoredStations latches = StoredStations.open(folder)) {
      latches.add("ref1", (seq, at) -> new JournalEntry.Reset(seq, at, null, false, "done", null));
    }

    assertThat(restart().restored().sums())
        .isEqualTo(
            Map.of(smoothing, 1.0, new DetectorKey("newest_epoch", null), TIME.nanos() / 1e9));
  }

  @Test
  void aLostJournalLosesNoLatchAndLaterClearsStillCount() throws Exception {
    StationStore station = restart();
    append(station, event(ALARM, G07));
    station.save(STATE);
    stop();
    Files.delete(journal);

    station = restart();
    assertThat(station.restored()).isEqualTo(STATE);
    append(station, event(CLEAR, G07));
    assertThat(Bench.latched(restart().restored())).isEmpty();
  }

  @Test
  void aDamagedStateIsKeptAsideAndTheLatchesRebuilt() throws Exception {
    append(restart(), event(ALARM, E11), event(ALARM, G07), event(CLEAR, E11));
    stop();
    Files.writeString(stateFile, "rubble");

    assertThat(Bench.latched(restart().restored())).containsOnly(G07);
    restart();
    assertThat(stateFile.resolveSibling("state.bin.damaged-1")).hasContent("rubble");
    assertThat(notices).singleElement().asString().contains("kept aside as state.bin.damaged-1");
  }

  @Test
  void anyChangedOrMissingByteOfAStateCountsAsDamage() throws IOException {
    byte[] good =
        StateFiles.encode(
            new Snapshot(STATE, 1, StandingEntries.NONE, Snapshot.NO_TOKEN), StateFile.VERSION);
    StateFile file = new StateFile(temp.resolve("state.bin"));
    for (int i = 0; i < good.length; i++) {
      byte[] changed = good.clone();
      changed[i] ^= 2;
      for (byte[] damaged : List.of(changed, Arrays.copyOf(good, i))) {
        Files.write(file.path(), damaged);
        assertThat(file.read()).isNull();
      }
    }
  }

  @Test
  void aJournalCutAnywhereInItsLastLineIsRepairedBeforeTheNextEntry() throws Exception {
    append(restart(), event(ALARM, G07), event(ALARM, null));
    stop();
    String whole = Files.readString(journal);
    String next = whole.substring(0, whole.indexOf('\n') + 1);
    JournalFile file = new JournalFile(journal);

    for (int length = next.length(); length < whole.length(); length++) {
      Files.writeString(journal, whole.substring(0, length));
      assertThat(file.read(entry -> {})).isZero();
      file.append(next);
      boolean lacksOnlyItsEnd = length == whole.length() - 1;
      assertThat(Files.readString(journal)).isEqualTo((lacksOnlyItsEnd ? whole : next) + next);
    }
  }

  @Test
  void aDamagedJournalLineIsReportedAndCannotLiftALatch() throws Exception {
    append(restart(), event(ALARM, G07), event(CLEAR, E11), event(ALARM, null));
    stop();
    Files.writeString(journal, Files.readString(journal).replace("E11", "G07"));

    MonitorState restored = restart().restored();
    assertThat(Bench.latched(restored)).containsOnly(G07);
    assertThat(restored.stationLatched()).isTrue();
    assertThat(notices).singleElement().asString().contains("skipped 1 damaged line");
  }

  @Test
  void filesOfANewerReleaseAreRefusedAndLeftAlone() throws IOException {
    Files.createDirectories(journal.getParent());
    for (Map.Entry<Path, byte[]> newer :
        Map.of(
                stateFile, StateFiles.encode(Snapshot.EMPTY, 9),
                journal,
                    JournalLine.seal("{\"version\":9,\"new\":[1]").getBytes(StandardCharsets.UTF_8))
            .entrySet()) {
      Files.write(newer.getKey(), newer.getValue());
      assertThatThrownBy(this::restart)
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("format version 9");
      stop();
      assertThat(newer.getKey()).hasBinaryContent(newer.getValue());
      Files.delete(newer.getKey());
    }
  }

  @Test
  void filesOfVersion1StillOpen() {
    Recovery recovery = new Recovery(Path.of("src/test/resources/state-v1"), Instant.EPOCH);

    assertThat(recovery.damagedJournalLines).isZero();
    assertThat(recovery.snapshot())
        .isEqualTo(new Snapshot(STATE, 5, StandingEntries.NONE, Snapshot.NO_TOKEN));
    assertThat(recovery.recent())
        .hasSize(5)
        .first()
        .extracting("event")
        .isEqualTo(event(ALARM, G07));
    assertThat(recovery.recent()).last().extracting("reason").isEqualTo("new \"cable\", Zürich");
  }

  @Test
  void theHealthOfEachSignalAndTheGroupDelaysAreSaved() throws IOException {
    KeplerEphemeris flagged =
        ((KeplerEphemeris) STATE.orbits().get(0))
            .withSignals(new SignalStatus(SignalStatus.MessageKind.CNAV, 33, 21, Double.NaN));
    Snapshot saved =
        new Snapshot(
            new MonitorState(Set.of(), Map.of(), null, List.of(flagged), List.of()),
            1,
            StandingEntries.NONE,
            Snapshot.NO_TOKEN);
    Files.createDirectories(stateFile.getParent());
    Files.write(stateFile, StateFiles.encode(saved, StateFile.VERSION));

    assertThat(new Recovery(stateFile.getParent(), Instant.EPOCH).snapshot()).isEqualTo(saved);
  }

  @Test
  void aSecondStoreOnTheFolderIsRefused() {
    restart();
    assertThatThrownBy(() -> StateStore.open(folder, notices::add, HostClock.SYSTEM))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("another sigmawatch is using");
  }

  @Test
  void aFolderThatCannotBeMadeIsUsedOnceItCan() throws Exception {
    Files.writeString(folder, "a file is in the way");
    StationStore station = restart();
    assertThat(station.problem()).contains("cannot write", "not a folder");
    append(station, event(ALARM, G07));

    Files.delete(folder);
    eventually(() -> station.problem() == null);
    assertThat(Files.readAllLines(journal)).singleElement().asString().contains("G07");
    assertThat(notices).extracting(Notice::key).containsExactly("state-unsaved", "state-saved");
  }

  @Test
  void entriesWaitOutAFullDisk() throws Exception {
    Path full = Path.of("/dev/full");
    Files.createDirectories(journal.getParent());
    Files.createSymbolicLink(journal, Files.exists(full) ? full : Needs.missing("/dev/full"));
    StationStore station = restart();
    append(station, event(ALARM, E11));
    assertThat(station.problem()).contains("journal.jsonl", "No space left");
    for (int i = 0; i < JournalQueue.MAX_WAITING; i++) {
      station.append(List.of(event(CLEAR, G07), event(ALARM, G07)));
    }

    Files.delete(journal);
    eventually(() -> station.problem() == null);
    assertThat(Files.readAllLines(journal)).hasSizeLessThanOrEqualTo(JournalQueue.MAX_WAITING);
    assertThat(Bench.latched(restart().restored())).containsOnly(G07, E11);
  }

  @Test
  void whatWaitsOnAnEntryRunsUnderNoLockOfTheStore() throws Exception {
    pipeAt(journal);
    StationStore station = restart();
    CompletableFuture<Boolean> answered =
        station
            .append(List.of(event(ALARM, G07)))
            .thenApply(
                written ->
                    CompletableFuture.supplyAsync(() -> station.problem() == null)
                        .thenApply(saved -> true)
                        .completeOnTimeout(false, 20, TimeUnit.SECONDS)
                        .join());
    unblock(journal);

    assertThat(answered.get(1, TimeUnit.MINUTES)).isTrue();
  }

  @Test
  void aHangingSnapshotHoldsUpNoJournalEntry() throws Exception {
    Path draft = pipeAt(stateFile.resolveSibling("state.bin.new"));

    append(restart(), event(ALARM, G07));
    assertThat(Files.readString(journal)).contains("G07");
    unblock(draft);
  }

  @Test
  void aHangingJournalBlocksNoCallerAndShows() throws Exception {
    pipeAt(journal);
    StationStore station = restart();

    station.append(List.of(event(ALARM, G07)));
    station.save(STATE);
    eventually(() -> station.problem() != null);

    unblock(journal);
    eventually(() -> station.problem() == null);
    assertThat(Files.readString(journal)).contains("G07");
  }

  /** Opening a named pipe blocks until someone opens its other end. */
  private static Path pipeAt(Path path) throws IOException {
    Files.createDirectories(path.getParent());
    assertThat(Outcome.ofProgram(Needs.program("mkfifo"), path).status()).isZero();
    return path;
  }

  private static void unblock(Path pipe) throws IOException {
    Closeable bothEnds =
        Files.newByteChannel(pipe, StandardOpenOption.READ, StandardOpenOption.WRITE);
    Files.delete(pipe);
    bothEnds.close();
  }
}
