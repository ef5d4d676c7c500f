package dev.sigmawatch.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Keeps a journal from growing without end. A full one becomes {@code journal.jsonl.1}, and the new
 * one starts with copies of all the entries that a start of the daemon needs.
 */
record JournalRotation(JournalFile journal) {
  /** Some 5,000 entries. */
  static final long FULL_BYTES = 1_000_000;

  static final int ARCHIVES = 9;

  /** For the thread that appends. A crash at any step leaves a whole journal under its name. */
  void rotateIfFull() throws IOException {
    Path path = journal.path();
    if (Files.size(path) < FULL_BYTES) {
      return;
    }
    // Both new files are written before any is renamed, so that a full disk loses no archive.
    Path draft = sibling("new").path();
    Files.deleteIfExists(draft);
    String lines = carriedOver().stream().map(JournalLine::encode).collect(Collectors.joining());
    Disk.writeDraft(draft, true, Disk.text(lines));
    JournalFile copy = sibling("old");
    Files.copy(path, copy.path(), StandardCopyOption.REPLACE_EXISTING);
    copy.sync();
    for (int age = ARCHIVES; age >= 1; age--) {
      Path newer = age == 1 ? copy.path() : sibling(age - 1).path();
      if (Files.exists(newer)) {
        Files.move(newer, sibling(age).path(), StandardCopyOption.ATOMIC_MOVE);
      }
    }
    Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    Disk.syncFolderOf(path);
  }

  /**
   * The last entry on each subject, and the recent ones that the page shows. Clears count too,
   * since the saved state may be older and still hold the latch.
   */
  private List<JournalEntry> carriedOver() throws IOException {
    List<JournalEntry> all = new ArrayList<>();
    journal.read(all::add);
    Set<String> subjects = new HashSet<>();
    Deque<JournalEntry> kept = new ArrayDeque<>();
    for (int i = all.size() - 1; i >= 0; i--) {
      if (subjects.add(StandingEntries.subject(all.get(i)))
          || kept.size() < Recovery.RECENT_ENTRIES) {
        kept.addFirst(all.get(i));
      }
    }
    return List.copyOf(kept);
  }

  /** The intact entries of the archives and the journal, oldest first, each once. */
  List<JournalEntry> readAll() throws IOException {
    Set<JournalEntry> entries = new LinkedHashSet<>();
    for (int age = ARCHIVES; age >= 1; age--) {
      sibling(age).read(entries::add);
    }
    journal.read(entries::add);
    return List.copyOf(entries);
  }

  private JournalFile sibling(Object suffix) {
    return new JournalFile(
        journal.path().resolveSibling(journal.path().getFileName() + "." + suffix));
  }
}
