package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.DetectorKey;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Reads a station's files, without changing them, and joins what they say.
 *
 * <p>A latch stands if the journal's last word on it is an alarm, or if the saved state has it and
 * no later entry lifts it. So losing either file, or a line of the journal, loses no latch that the
 * other knows.
 */
final class Recovery {
  static final int RECENT_ENTRIES = 100;

  final JournalFile journalFile;
  final StateFile stateFile;
  final boolean stateIsDamaged;
  final int damagedJournalLines;

  /** Whether neither file could be read whole, though the station has had state. */
  final boolean latchesMayBeLost;

  private final Snapshot saved;
  private final Set<DetectorKey> savedLatches;
  private final Set<DetectorKey> journalLatches = new HashSet<>();
  private final Map<DetectorKey, Double> sums;
  private final Deque<JournalEntry> recent = new ArrayDeque<>();
  private StandingEntries standing;
  private long lastSequence;

  Recovery(Path stationFolder) {
    journalFile = JournalFile.of(stationFolder);
    stateFile = new StateFile(stationFolder.resolve("state.bin"));
    Disk.requireNoDanglingLink(journalFile.path());
    Disk.requireNoDanglingLink(stateFile.path());
    try {
      Snapshot found = stateFile.read();
      stateIsDamaged = found == null;
      saved = found == null ? Snapshot.EMPTY : found;
      savedLatches = new HashSet<>(saved.state().held());
      sums = new HashMap<>(saved.state().sums());
      standing = saved.standing();
      lastSequence = saved.journalSequence();
      damagedJournalLines = journalFile.read(this::apply);
      boolean hasJournal = Disk.holdsFile(journalFile.path());
      boolean journalIsDamaged =
          damagedJournalLines > 0
              || (hasJournal && recent.isEmpty() && Files.size(journalFile.path()) > 0);
      latchesMayBeLost =
          stateIsDamaged
              ? journalIsDamaged || !hasJournal
              : journalIsDamaged && !Disk.holdsFile(stateFile.path());
    } catch (IOException e) {
      throw new BadInputException(
          "cannot read "
              + stationFolder
              + ", which may hold latched alarms: "
              + Text.cause(e)
              + "; run as its owner, or use another state folder",
          e);
    }
  }

  private void apply(JournalEntry entry) {
    MonitorEvent event = entry instanceof JournalEntry.Event found ? found.event() : null;
    if (event != null && event.type() == MonitorEvent.Type.ALARM) {
      journalLatches.add(event.key());
    } else if (event != null) {
      lift(entry, event.key()::equals, () -> sums.put(event.key(), event.threshold() / 2));
    } else if (entry instanceof JournalEntry.Reset) {
      Predicate<DetectorKey> reset = key -> Objects.equals(key.satellite(), entry.satellite());
      lift(entry, reset, () -> sums.keySet().removeIf(reset));
    }
    if (entry.sequence() > saved.journalSequence()) {
      standing = standing.after(entry);
    }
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
   * A sum that was saved before the entry is from the time of the alarm, and would raise it again
   * at once. So it restarts: from half the threshold after a clear, and afresh after a reset.
   */
  private void lift(JournalEntry entry, Predicate<DetectorKey> lifted, Runnable restartSums) {
    journalLatches.removeIf(lifted);
    if (entry.sequence() > saved.journalSequence()) {
      savedLatches.removeIf(lifted);
      restartSums.run();
    }
  }

  Snapshot snapshot() {
    Set<DetectorKey> held = new HashSet<>(savedLatches);
    held.addAll(journalLatches);
    MonitorState state = saved.state();
    return new Snapshot(
        new MonitorState(held, sums, state.position(), state.orbits(), state.arcs()),
        lastSequence,
        standing);
  }

  Holds holds(Instant now) {
    return Holds.of(snapshot().state(), standing, now);
  }

  List<JournalEntry> recent() {
    return List.copyOf(recent);
  }
}
