package dev.sigmawatch.store;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds a station's journal entries until they are on the disk. One thread writes and another
 * syncs, so that no alarm waits for an earlier one's sync before it is safe from {@code kill -9}.
 * This object's lock is never held across a disk operation, nor while a future completes: what
 * waits on the future may take locks of its own.
 */
final class JournalQueue {
  /**
   * An alarm is sent within 50 ms, so an entry unwritten for longer may already be known to
   * clients.
   */
  private static final long OVERDUE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** Past this, only the last entry for each latch is kept. */
  static final int MAX_WAITING = 1000;

  private record Waiting(
      JournalEntry entry,
      JournalPosition position,
      String line,
      long sinceNanos,
      CompletableFuture<Void> done) {}

  private final JournalFile file;
  private final HeadWriter head;
  private final StateFolder folder;
  private final DiskThread writer;
  private final DiskThread syncer;
  private final HostClock clock;
  private final Consumer<Notice> notices;
  private final List<Waiting> waiting = new ArrayList<>();

  /** Entries up to this one are written, though perhaps not synced. */
  private long writtenSequence;

  private boolean retrying;
  private @Nullable String failure;

  JournalQueue(
      JournalFile file,
      HeadWriter head,
      StateFolder folder,
      DiskThread writer,
      DiskThread syncer,
      HostClock clock,
      Consumer<Notice> notices) {
    this.notices = notices;
    this.clock = clock;
    this.file = file;
    this.head = head;
    this.folder = folder;
    this.writer = writer;
    this.syncer = syncer;
  }

  synchronized CompletableFuture<Void> add(
      List<JournalEntry> entries, List<JournalPosition> positions) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    List<String> lines = entries.stream().map(JournalLine::encode).toList();
    for (int i = 0; i < lines.size(); i++) {
      waiting.add(new Waiting(entries.get(i), positions.get(i), lines.get(i), clock.nanos(), done));
    }

    writer.run(this::write);
    return done;
  }

  /**
   * Limits the memory used while the disk is failing. Call it after {@link #add}, with no lock
   * held.
   */
  void dropSuperseded() {
    List<Waiting> dropped = new ArrayList<>();
    synchronized (this) {
      if (waiting.size() <= MAX_WAITING) {
        return;
      }
      Set<String> subjects = new HashSet<>();
      for (int i = waiting.size() - 1; i >= 0; i--) {
        if (!subjects.add(StandingEntries.subject(waiting.get(i).entry()))) {
          dropped.add(waiting.remove(i));
        }
      }
    }
    complete(dropped);
  }

  private static void complete(List<Waiting> entries) {
    entries.forEach(entry -> entry.done().complete(null));
  }

  private void write() {
    StringBuilder lines = new StringBuilder();
    long last = 0;
    synchronized (this) {
      for (Waiting next : waiting) {
        if (next.entry().sequence() > writtenSequence) {
          lines.append(next.line());
          last = next.entry().sequence();
        }
      }
    }
    if (lines.isEmpty()) {
      return;
    }
    try {
      folder.lock();
      head.begin();
      file.append(lines.toString());
    } catch (IOException | RuntimeException e) {
      fail(e);
      return;
    }
    synchronized (this) {
      writtenSequence = last;
    }
    syncer.run(this::sync);
    try {
      new JournalRotation(file).rotateIfFull();
    } catch (IOException | RuntimeException e) {
      notices.accept(
          Notice.warning(
              "journal-rotation",
              "cannot rotate " + file.path() + ", so it goes on growing: " + Text.cause(e)));
    }
  }

  private void sync() {
    long last;
    synchronized (this) {
      last = writtenSequence;
      if (waiting.isEmpty() || waiting.get(0).entry().sequence() > last) {
        return;
      }
    }
    try {
      file.sync();
    } catch (IOException | RuntimeException e) {
      fail(e);
      return;
    }
    List<Waiting> synced = new ArrayList<>();
    synchronized (this) {
      while (!waiting.isEmpty() && waiting.get(0).entry().sequence() <= last) {
        synced.add(waiting.remove(0));
      }
      if (waiting.isEmpty()) {
        failure = null;
      }
    }
    complete(synced);
    if (!synced.isEmpty()) {
      head.onSynced(synced.get(synced.size() - 1).position());
    }
  }

  private void fail(Exception cause) {
    List<Waiting> failed;
    synchronized (this) {
      // A failed sync may have lost pages, so all is written again. Duplicate entries in order are
      // harmless.
      writtenSequence = 0;
      failure = Disk.cannotWrite(file.path(), cause);
      failed = List.copyOf(waiting);
      if (!retrying) {
        retrying = true;
        writer.retry(this::writeAllAgain);
      }
    }
    JournalPosition missing = lastUnwrittenRestriction();
    if (missing != null) {
      head.onRefused(missing);
    }
    complete(failed);
  }

  private void writeAllAgain() {
    synchronized (this) {
      retrying = false;
      writtenSequence = 0;
    }
    write();
  }

  synchronized @Nullable String problem() {
    if (failure != null || waiting.isEmpty()) {
      return failure;
    }
    for (Waiting next : waiting) {
      if (next.entry().sequence() > writtenSequence
          && clock.nanos() - next.sinceNanos() > OVERDUE_NANOS) {
        recordUnwritten();
        return "the disk is slow to take an entry of " + file.path();
      }
    }
    return null;
  }

  /** Tries failed entries again without waiting for their turn. */
  void flush() {
    writer.run(this::write);
  }

  /** Records in the head file the last alarm or exclusion that is still unwritten, if any. */
  void recordUnwritten() {
    JournalPosition missing = lastUnwrittenRestriction();
    if (missing != null) {
      head.onOverdue(missing);
    }
  }

  /** The last alarm, exclusion or loss of latches that the journal does not have, if any. */
  synchronized @Nullable JournalPosition lastUnwrittenRestriction() {
    for (int i = waiting.size() - 1; i >= 0; i--) {
      Waiting next = waiting.get(i);
      if (next.entry().restricts() && next.entry().sequence() > writtenSequence) {
        return next.position();
      }
    }
    return null;
  }
}
