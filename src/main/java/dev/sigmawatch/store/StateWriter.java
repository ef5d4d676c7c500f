package dev.sigmawatch.store;

import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.store.StateFile.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gets a station's newest state onto the disk, trying again until it is there. */
final class StateWriter {
  private final StateFile file;
  private final JournalFile journal;
  private final HeadWriter head;
  private final StateFolder folder;
  private final DiskThread thread;

  private @Nullable Snapshot waiting;
  private @Nullable Snapshot newest;
  private @Nullable Path placeForDamaged;
  private volatile @Nullable String failure;
  private volatile long savedSequence;

  /**
   * Writes nothing yet.
   *
   * @param placeForDamaged where the present file must go before it is replaced, if it is damaged
   * @param failure what is already known to be wrong with the folder
   */
  StateWriter(
      Recovery files,
      HeadWriter head,
      StateFolder folder,
      DiskThread thread,
      @Nullable Path placeForDamaged,
      @Nullable String failure) {
    this.file = files.stateFile;
    this.journal = files.journalFile;
    this.head = head;
    this.folder = folder;
    this.thread = thread;
    this.placeForDamaged = placeForDamaged;
    this.failure = failure;
  }

  synchronized void offer(Snapshot snapshot) {
    if (waiting == null) {
      thread.run(this::write);
    }
    waiting = snapshot;
    newest = snapshot;
  }

  /** Writes the newest state again, for when the file may have been deleted. */
  synchronized void writeAgain() {
    if (newest != null) {
      offer(newest);
    }
  }

  /** The latches of the newest state, written or not. */
  synchronized Set<DetectorKey> latches() {
    return newest == null ? Set.of() : newest.state().held();
  }

  private synchronized @Nullable Snapshot take() {
    Snapshot snapshot = waiting;
    waiting = null;
    return snapshot;
  }

  private void write() {
    Snapshot snapshot = take();
    if (snapshot == null) {
      return;
    }
    Path target = Disk.folderOf(file.path());
    try {
      folder.lock();
      head.prepare();
      target = journal.path();
      // So that a journal that cannot be written shows before an alarm needs it.
      journal.prepare();
      target = file.path();
      if (placeForDamaged != null && Files.exists(target)) {
        Files.move(target, placeForDamaged);
      }
      placeForDamaged = null;
      file.write(snapshot);
      savedSequence = snapshot.journalSequence();
      failure = null;
    } catch (IOException | RuntimeException e) {
      failure = Disk.cannotWrite(target, e);
      putBack(snapshot);
    }
  }

  private synchronized void putBack(Snapshot snapshot) {
    if (waiting == null) {
      waiting = snapshot;
      thread.retry(this::write);
    }
  }

  @Nullable String problem() {
    return failure;
  }

  /** Tries a failed save again without waiting for its turn. */
  void flush() {
    thread.run(this::write);
  }

  /** The last entry that a state saved by this run reflects. */
  long savedSequence() {
    return savedSequence;
  }
}
