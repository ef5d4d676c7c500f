package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorKind;
import dev.sigmawatch.monitor.MonitorState;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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

  private final Snapshot saved;
  private final Map<Satellite, MonitorKind> savedLatches;
  private final Map<Satellite, MonitorKind> journalLatches = new TreeMap<>();
  private final Map<Satellite, Double> cusums;
  private final Deque<JournalEntry> recent = new ArrayDeque<>();
  private boolean savedStationLatch;
  private boolean journalStationLatch;
  private double stationCusum;
  private long lastSequence;

  Recovery(Path stationFolder) {
    journalFile = new JournalFile(stationFolder.resolve("journal.jsonl"));
    stateFile = new StateFile(stationFolder.resolve("state.bin"));
    try {
      Snapshot found = stateFile.read();
      stateIsDamaged = found == null;
      saved = found == null ? Snapshot.EMPTY : found;
      savedLatches = new TreeMap<>(saved.state().latches());
      savedStationLatch = saved.state().stationLatched();
      cusums = new TreeMap<>(saved.state().cusums());
      stationCusum = saved.state().stationCusum();
      lastSequence = saved.journalSequence();
      damagedJournalLines = journalFile.read(this::apply);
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
    MonitorKind latch =
        event != null && event.type() == MonitorEvent.Type.ALARM ? event.monitor() : null;
    Satellite satellite = entry.satellite();
    if (satellite == null) {
      journalStationLatch = latch != null;
    } else {
      journalLatches.compute(satellite, (unused, before) -> latch);
    }
    // The saved sum is from the time of the alarm, and would raise it again at once. A readmitted
    // satellite starts from half the threshold, and a reset one afresh.
    if (latch == null && entry.sequence() > saved.journalSequence()) {
      Double restart = event == null ? null : event.threshold() / 2;
      if (satellite == null) {
        savedStationLatch = false;
        stationCusum = restart == null ? 0 : restart;
      } else {
        savedLatches.remove(satellite);
        cusums.compute(satellite, (unused, before) -> restart);
      }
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

  Snapshot snapshot() {
    Map<Satellite, MonitorKind> latches = new TreeMap<>(savedLatches);
    latches.putAll(journalLatches);
    MonitorState state = saved.state();
    return new Snapshot(
        new MonitorState(
            latches,
            cusums,
            savedStationLatch || journalStationLatch,
            stationCusum,
            state.position(),
            state.orbits()),
        lastSequence);
  }

  List<JournalEntry> recent() {
    return List.copyOf(recent);
  }
}
