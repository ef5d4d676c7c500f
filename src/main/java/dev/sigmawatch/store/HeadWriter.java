package dev.sigmawatch.store;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Advances a station's {@link HeadFile} to each entry once it is synced, and to an alarm or
 * exclusion that could not be journalled. On a working disk the head is therefore never ahead of
 * the journal, even after a kill.
 */
final class HeadWriter {
  private final HeadFile file;
  private final StateFolder folder;
  private final DiskThread thread;
  private final AtomicReference<HeadFile.Head> wanted;
  private volatile HeadFile.@Nullable Head written;

  /**
   * Whether the file holds the head recovered at the start. It must before the other files are
   * written.
   */
  private volatile boolean begun;

  HeadWriter(Recovery files, HeadFile.Head first, StateFolder folder, DiskThread thread) {
    file = files.headFile;
    written = files.foundHead;
    begun = first.equals(written);
    wanted = new AtomicReference<>(first);
    this.folder = folder;
    this.thread = thread;
  }

  long token() {
    return head().token();
  }

  /**
   * Call before writing the saved state. The head file may have been deleted since the last save.
   */
  void prepare() throws IOException {
    if (!head().equals(written) || !Files.exists(file.path())) {
      write(false);
    }
  }

  /** Call before writing the journal, which is written even if this fails. */
  void begin() {
    if (!begun) {
      tryToWrite(false);
    }
  }

  /** The journal is synced up to here. Touches no disk. */
  void onSynced(JournalPosition position) {
    if (advance(position)) {
      thread.run(() -> tryToWrite(false));
    }
  }

  /** This entry still waits for the journal, and must not be lost unnoticed. Touches no disk. */
  void onOverdue(JournalPosition position) {
    if (advance(position)) {
      thread.run(() -> tryToWrite(true));
    }
  }

  /** The journal has refused this entry. Writes on the caller's thread, before an alarm is sent. */
  void onRefused(JournalPosition position) {
    advance(position);
    if (!head().equals(written)) {
      tryToWrite(true);
    }
  }

  private HeadFile.Head head() {
    return Objects.requireNonNull(wanted.get());
  }

  private boolean advance(JournalPosition position) {
    HeadFile.Head before =
        wanted.getAndUpdate(
            head -> position.sequence() > head.last().sequence() ? head.at(position) : head);
    return position.sequence() > before.last().sequence();
  }

  private synchronized void write(boolean sync) throws IOException {
    HeadFile.Head head = head();
    folder.lock();
    file.write(head, sync);
    written = head;
    begun = true;
  }

  /** A failure is reported by the next save of the state, which tries again. */
  private synchronized void tryToWrite(boolean entryIsMissing) {
    try {
      write(entryIsMissing);
    } catch (IOException | RuntimeException e) {
      if (entryIsMissing && folder.isLocked()) {
        invalidate();
      }
    }
  }

  /**
   * Empties the head, so that the next start reports lost latches. For a full copy-on-write disk,
   * or one that never had room for the file.
   */
  private void invalidate() {
    written = null;
    try {
      file.invalidate();
    } catch (IOException readOnly) {
      // Nothing can be recorded. The exit status and the log still tell of the entry.
    }
  }
}
