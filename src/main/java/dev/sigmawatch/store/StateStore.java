package dev.sigmawatch.store;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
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

  // Three threads, so that a journal entry never queues behind syncs or snapshots.
  private final DiskThread journalWriter;
  private final DiskThread journalSyncer;
  private final DiskThread stateWriter;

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
  }

  /**
   * Locks the folder. One that cannot be written is no reason to stop: see {@link
   * StationStore#problem}.
   *
   * @throws BadInputException if another process is using the folder
   */
  public static StateStore open(Path path, Consumer<Notice> notices) {
    return open(path, notices, HostClock.SYSTEM);
  }

  /** The same, by the given clock. */
  @Internal
  public static StateStore open(Path path, Consumer<Notice> notices, HostClock clock) {
    StateFolder folder = new StateFolder(path);
    String failure = null;
    try {
      folder.lock();
    } catch (StateFolder.InUseException e) {
      throw new BadInputException(
          "another sigmawatch is using the state folder "
              + path
              + "; stop it, or give this one its own --state-dir",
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
    Recovery recovery = new Recovery(folder.station(id));
    Path placeForDamaged = recovery.stateIsDamaged ? recovery.stateFile.placeForDamaged() : null;
    if (placeForDamaged != null) {
      notices.accept(
          Notice.warning(
              "state-damaged-" + id,
              Text.format(
                  "%s is damaged and is kept aside as %s; the latches are rebuilt from the journal, and the sums start afresh",
                  recovery.stateFile.path(), placeForDamaged.getFileName())));
    }
    if (recovery.damagedJournalLines > 0) {
      notices.accept(
          Notice.warning(
              "journal-damaged-" + id,
              Text.format(
                  "%s: skipped %d damaged line(s); latches come from the other lines and the saved state. Check the disk",
                  recovery.journalFile.path(), recovery.damagedJournalLines)));
    }
    StateWriter state =
        new StateWriter(recovery, folder, stateWriter, placeForDamaged, failureAtStart);
    // The first write shows at once whether the folder works.
    state.offer(recovery.snapshot());
    JournalQueue journal =
        new JournalQueue(recovery.journalFile, folder, journalWriter, journalSyncer, clock);
    return new StationStore(recovery, journal, state, this::hanging, notices, clock);
  }

  private @Nullable String hanging() {
    return journalWriter.isHanging() || journalSyncer.isHanging() || stateWriter.isHanging()
        ? "the disk that holds " + path + " does not answer"
        : null;
  }

  /** Writes what is waiting, for 0.7 s at most, and unlocks the folder. */
  @Override
  public void close() {
    close(CLOSING);
  }

  void close(Duration patience) {
    long deadline = clock.nanos() + patience.toNanos();
    journalWriter.finish(deadline);
    journalSyncer.finish(deadline);
    stateWriter.finish(deadline);
    try {
      folder.close();
    } catch (IOException e) {
      notices.accept(Notice.warning("state-unlock", Disk.cannotWrite(path, e)));
    }
  }
}
