package dev.sigmawatch.store;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The state folder of a running daemon, and the threads that write to it. */
public final class StateStore implements AutoCloseable {
  private static final Duration CLOSING = Duration.ofMillis(700);

  private final Path path;
  private final StateFolder folder;
  private final Consumer<Notice> notices;
  private final HostClock clock;
  private final @Nullable String failureAtStart;

  // Separate threads, so that a journal entry never queues behind syncs, snapshots or evidence.
  private final DiskThread journalWriter;
  private final DiskThread journalSyncer;
  private final DiskThread stateWriter;
  private final DiskThread headWriter;
  private final DiskThread evidenceThread;
  private final DiskThread historyThread;
  private final EvidenceWriter evidence;
  private final Map<String, StationStore> stations = new ConcurrentSkipListMap<>();
  private final List<StateWriter> states = new CopyOnWriteArrayList<>();
  private final Map<String, String> orphans = new ConcurrentSkipListMap<>();
  private volatile @Nullable HistoryWriter history;

  private StateStore(
      Path path,
      StateFolder folder,
      Consumer<Notice> notices,
      @Nullable String failure,
      HostClock clock) {
    this.path = path;
    this.folder = folder;
    this.notices = notices;
    this.failureAtStart = failure;
    this.clock = clock;
    journalWriter = new DiskThread("journal-write", clock);
    journalSyncer = new DiskThread("journal-sync", clock);
    stateWriter = new DiskThread("state-write", clock);
    headWriter = new DiskThread("head-write", clock);
    evidenceThread = new DiskThread("evidence-write", clock);
    historyThread = new DiskThread("history-write", clock);
    evidence = new EvidenceWriter(folder, evidenceThread, notices);
    journalWriter.run(JournalLine::warmUp);
    folder.watch(stateWriter, this::saveAllAgain);
  }

  private void saveAllAgain() {
    notices.accept(
        Notice.warning(
            "state-lock",
            path
                + " or its lock file was removed or replaced; locking it and saving the state again"));
    states.forEach(StateWriter::writeAgain);
  }

  /**
   * Locks the folder. One that cannot be written is no reason to stop: see {@link
   * StationStore#problem}.
   *
   * @throws BadInputException if another process is using the folder
   */
  public static StateStore open(Path path, Consumer<Notice> notices, HostClock clock) {
    Disk.requireNoDanglingLink(path);
    StateFolder folder = new StateFolder(path);
    String failure = null;
    try {
      folder.claim();
    } catch (StateFolder.InUseException e) {
      throw new BadInputException(
          "another sigmawatch is using the state folder "
              + path
              + "; stop "
              + e.holder
              + ", or give this one its own --state-dir",
          e);
    } catch (IOException e) {
      failure = Disk.cannotWrite(path, e);
    }
    return new StateStore(path, folder, notices, failure, clock);
  }

  /**
   * Reads a station's files, on the caller's thread. Call it once for each station.
   *
   * @throws BadInputException if they may not be read, or a newer release wrote them
   */
  public StationStore station(String id) {
    Recovery recovery = new Recovery(folder.station(id), clock.now());
    Path placeForDamaged = recovery.stateIsDamaged ? recovery.stateFile.placeForDamaged() : null;
    warnOfDamage(id, recovery, placeForDamaged);
    HeadWriter head = new HeadWriter(recovery, recovery.head(), folder, headWriter);
    StateWriter state =
        new StateWriter(recovery, head, folder, stateWriter, placeForDamaged, failureAtStart);
    states.add(state);
    JournalQueue journal =
        new JournalQueue(
            recovery.journalFile, head, folder, journalWriter, journalSyncer, clock, notices);
    StationStore station =
        new StationStore(
            recovery,
            new StationStore.Writers(journal, state, head, evidence, this::hanging),
            notices,
            clock);
    stations.put(id, station);
    if (recovery.loss != null) {
      journalLoss(journal, recovery.loss, recovery.head().last());
    }
    String lost = station.standing().latchesLost();
    if (lost != null) {
      notices.accept(Notice.warning("latches-lost-" + id, id + ": " + lost));
    }
    // The first write shows at once whether the folder works.
    station.save(station.restored());
    return station;
  }

  /** The writer of the stations' histories, which has not started yet. Call it once. */
  public HistoryWriter history(HistoryWriter.Source source, boolean live) {
    HistoryWriter writer =
        new HistoryWriter(new HistoryFiles(folder, live), source, historyThread, notices);
    history = writer;
    return writer;
  }

  /** Where a station that calibrates itself keeps its files. */
  public CalibrationFiles calibrationFiles(String id) {
    return new CalibrationFiles(folder, id);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The saved state holds the entry too.
  private static void journalLoss(
      JournalQueue journal, JournalEntry loss, JournalPosition position) {
    journal.add(List.of(loss), List.of(position));
  }

  private void warnOfDamage(String id, Recovery recovery, @Nullable Path placeForDamaged) {
    if (placeForDamaged != null) {
      notices.accept(
          Notice.warning(
              "state-damaged-" + id,
              Text.format(
                  "%s is damaged and is kept aside as %s; %s, and the sums start afresh",
                  recovery.stateFile.path(),
                  placeForDamaged.getFileName(),
                  recovery.loss == null
                      ? "the latches are rebuilt from the journal"
                      : "the journal may not hold every latch")));
    }
    if (recovery.damagedJournalLines > 0) {
      notices.accept(
          Notice.warning(
              "journal-damaged-" + id,
              Text.format(
                  "%s: skipped %d damaged line(s); latches come from the other lines and the saved state. Check the disk",
                  recovery.journalFile.path(), recovery.damagedJournalLines)));
    }
  }

  /** Looks on the disk for latches that are stored under other ids than these, and reports them. */
  public void findOrphanedLatches(Set<String> configured) {
    // A folder that does not work yet is no reason to stop, and shows as state that is not saved.
    List<String> stored = folder.canList() ? folder.stationIds() : List.of();
    for (String id : stored) {
      String held = configured.contains(id) ? null : heldBy(id);
      if (held == null) {
        orphans.remove(id);
        continue;
      }
      String text =
          Text.printable(
              Text.format(
                  "station '%s' is not configured, but has state (%s). If it was renamed, stop the daemon and move %s to the new id; else run 'sigmawatch reset all --station %1$s --reason TEXT', and reset each excluded satellite by its name",
                  id, held, folder.station(id)));
      if (!text.equals(orphans.put(id, text))) {
        notices.accept(Notice.warning("orphan-" + id, text));
      }
    }
    orphans.keySet().retainAll(stored);
  }

  private @Nullable String heldBy(String id) {
    try {
      Recovery recovery = new Recovery(folder.station(id), clock.now());
      Holds holds = recovery.holds(clock.now());

      return holds.isEmpty() ? null : holds.describe();
    } catch (BadInputException unreadable) {
      return Text.cause(unreadable);
    }
  }

  /**
   * A description of the latches of each station that is not configured, by id. Any thread may
   * call, and no disk is touched.
   */
  public Map<String, String> orphanedLatches() {
    return Collections.unmodifiableMap(orphans);
  }

  /** For the stations that this daemon does not run. Closing it would unlock the folder. */
  public StoredStations otherStations() {
    return new StoredStations(path, folder, clock);
  }

  /** Whether this process holds the folder, which it may not while that cannot be written. */
  public boolean isLocked() {
    return folder.isLocked();
  }

  private @Nullable String hanging() {
    return journalWriter.isHanging() || journalSyncer.isHanging() || stateWriter.isHanging()
        ? "the disk that holds " + path + " does not answer"
        : null;
  }

  /** The stations with an alarm or exclusion that is not on the disk. Touches no disk. */
  public List<String> stationsWithUnwrittenEntries() {
    return stations.entrySet().stream()
        .filter(station -> !station.getValue().hasWrittenRestrictions())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Writes what is waiting, for 0.7 s at most, and unlocks the folder. */
  @Override
  public void close() {
    close(CLOSING);
  }

  void close(Duration timeout) {
    long deadline = clock.nanos() + timeout.toNanos();
    for (StationStore station : stations.values()) {
      if (!station.hasWrittenRestrictions()) {
        station.writers().journal().flush();
        station.writers().state().flush();
        station.writers().journal().recordUnwritten();
      }
    }
    HistoryWriter lastHistory = history;
    if (lastHistory != null) {
      lastHistory.flush();
    }
    journalWriter.finish(deadline);
    journalSyncer.finish(deadline);
    stateWriter.finish(deadline);
    headWriter.finish(deadline);
    evidenceThread.finish(deadline);
    historyThread.finish(deadline);
    try {
      folder.close();
    } catch (IOException e) {
      notices.accept(Notice.warning("state-unlock", Disk.cannotWrite(path, e)));
    }
  }
}
