package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.store.StateFile.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Reads a station's journal, saved state and head without changing them, merges them, and checks
 * that no latch or exclusion can have been lost.
 *
 * <p>After a restart, a satellite or station stays latched if its last journal entry is an alarm,
 * or if the saved state has the latch and no later entry removes it. So losing either file, or a
 * line of the journal, loses no latch that the other file has.
 *
 * <p>A head that names another station counts as a loss only while that station's folder exists, so
 * that a folder can be renamed. The daemon must then start once before the old id is used again.
 */
final class Recovery {
  static final int RECENT_ENTRIES = 100;

  final JournalFile journalFile;
  final StateFile stateFile;
  final HeadFile headFile;
  final HeadFile.@Nullable Head foundHead;
  final boolean stateIsDamaged;
  final int damagedJournalLines;

  /**
   * Set if latches may have been lost. It must be journalled first, and the recovered state
   * includes it.
   */
  final JournalEntry.@Nullable LatchesLost loss;

  private final Path folder;
  private final Snapshot saved;
  private MonitorState sinceSave;
  private MonitorState journalAlone = MonitorState.EMPTY;
  private final Deque<JournalEntry> recent = new ArrayDeque<>();
  private final long token;
  private StandingEntries standing;
  private long lastSequence;

  /** The latches and exclusions are known to be complete up to this entry. */
  private long provenSequence;

  private boolean journalIsForeign;

  Recovery(Path stationFolder, Instant now) {
    folder = stationFolder;
    journalFile = JournalFile.of(stationFolder);
    stateFile = new StateFile(stationFolder.resolve("state.bin"));
    headFile = new HeadFile(stationFolder.resolve("head.bin"));
    Disk.requireNoDanglingLink(journalFile.path());
    Disk.requireNoDanglingLink(stateFile.path());
    Disk.requireNoDanglingLink(headFile.path());
    String lossCause;
    try {
      foundHead = headFile.read();
      Snapshot found = stateFile.read();
      stateIsDamaged = found == null;
      saved = found == null ? Snapshot.EMPTY : found;
      sinceSave = saved.state();
      standing = saved.standing();
      lastSequence = saved.journalSequence();
      provenSequence = lastSequence;
      damagedJournalLines = journalFile.read(this::apply);
      lastSequence = Math.max(lastSequence, foundHead == null ? 0 : foundHead.last().sequence());
      lossCause = findLossCause();
    } catch (IOException e) {
      throw new BadInputException(
          "cannot read "
              + stationFolder
              + ", which may hold latched alarms: "
              + Text.cause(e)
              + "; run as its owner, or use another state folder",
          e);
    }
    token = chooseToken();
    loss = lossCause == null ? null : lossFor(lossCause, now);
    if (loss != null) {
      apply(loss);
    }
  }

  /** Why the files do not prove that every latch and exclusion is known, or null if they do. */
  private @Nullable String findLossCause() throws IOException {
    if (foundHead == null) {
      if (saved.token() != Snapshot.NO_TOKEN || Disk.holdsFile(headFile.path())) {
        return "head.bin is missing or damaged";
      }
      // A first start, or a folder of a release that kept no head.
      if (stateIsDamaged || (!Disk.holdsFile(stateFile.path()) && hasRunBefore())) {
        return "the saved state is missing or damaged, and nothing shows that the journal is whole";
      }
    } else if (!foundHead.stationId().equals(stationId())
        && Files.exists(folder.resolveSibling(foundHead.stationId()))) {
      return "this is the folder of station " + Text.printable(foundHead.stationId());
    } else if (journalIsForeign
        || (saved.token() != Snapshot.NO_TOKEN && saved.token() != foundHead.token())) {
      return "the saved state or the journal is another station's";
    }
    return provenSequence < lastSequence
        ? Text.format(
            "the saved state and the journal are complete only up to entry %d of %d",
            provenSequence, lastSequence)
        : null;
  }

  private boolean hasRunBefore() throws IOException {
    return Disk.holdsFile(journalFile.path()) || Files.exists(folder.resolve("evidence"));
  }

  private JournalEntry.LatchesLost lossFor(String lossCause, Instant now) {
    return new JournalEntry.LatchesLost(
        lastSequence + 1,
        now.truncatedTo(ChronoUnit.MILLIS),
        Text.format(
            "%s, so latched alarms may have been lost; check the site, then run 'sigmawatch reset station --station %s --reason TEXT'",
            lossCause, stationId()));
  }

  /**
   * Keeps the saved state's token, even if it is another station's: {@link #loss} then records the
   * mismatch.
   */
  private long chooseToken() {
    if (saved.token() != Snapshot.NO_TOKEN) {
      return saved.token();
    }
    return foundHead != null
        ? foundHead.token()
        : ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);
  }

  private String stationId() {
    return String.valueOf(folder.getFileName());
  }

  /** Takes in the next entry of the journal. */
  void apply(JournalEntry entry) {
    journalAlone = entry.applyTo(journalAlone);
    if (entry.sequence() > saved.journalSequence()) {
      sinceSave = entry.applyTo(sinceSave);
      standing = standing.after(entry);
    }
    extendProof(entry);
    lastSequence = Math.max(lastSequence, entry.sequence());
    // Entries are written again after a failed sync.
    if (recent.isEmpty() || entry.sequence() > recent.getLast().sequence()) {
      recent.addLast(entry);
    }
    if (recent.size() > RECENT_ENTRIES) {
      recent.removeFirst();
    }
  }

  /**
   * Advances {@link #provenSequence}. A gap, as a rotation leaves, is harmless if the resulting
   * latches match the head's checksum.
   */
  private void extendProof(JournalEntry entry) {
    boolean proven = entry.sequence() == provenSequence + 1;
    if (foundHead != null && entry.sequence() == foundHead.last().sequence()) {
      JournalPosition expected = foundHead.last();
      proven |= expected.checksum() == JournalPosition.checksum(held(), standing);
      journalIsForeign =
          expected.loggedMillis() != 0 && expected.loggedMillis() != entry.logged().toEpochMilli();
    }
    if (proven) {
      provenSequence = Math.max(provenSequence, entry.sequence());
    }
  }

  private Set<DetectorKey> held() {
    Set<DetectorKey> held = new HashSet<>(sinceSave.held());
    held.addAll(journalAlone.held());
    return held;
  }

  Snapshot snapshot() {
    MonitorState state = saved.state();
    return new Snapshot(
        new MonitorState(held(), sinceSave.sums(), state.position(), state.orbits(), state.arcs()),
        lastSequence,
        standing,
        saved.token());
  }

  /** The head that goes with the {@link #snapshot}. */
  HeadFile.Head head() {
    JournalEntry last = recent.peekLast();
    return new HeadFile.Head(
        stationId(),
        token,
        last != null && last.sequence() == lastSequence
            ? JournalPosition.after(last, held(), standing)
            : new JournalPosition(lastSequence, 0, JournalPosition.checksum(held(), standing)));
  }

  Holds holds(Instant now) {
    return Holds.of(snapshot().state(), standing, now);
  }

  List<JournalEntry> recent() {
    return List.copyOf(recent);
  }
}
