package dev.sigmawatch.store;

import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** Reads journals for the tests of other packages. */
public final class Journals {
  private Journals() {}

  /** Every entry of a station, oldest first. */
  public static List<JournalEntry> entries(Path stateDir, String station) {
    return new AlarmArchive(stateDir).entries(station);
  }

  /** The alarms and clears among them. */
  public static List<MonitorEvent> events(Path stateDir, String station) {
    return entries(stateDir, station).stream()
        .filter(JournalEntry.Event.class::isInstance)
        .map(entry -> ((JournalEntry.Event) entry).event())
        .toList();
  }

  /** What a daemon would start with. */
  public static MonitorState restored(Path stateDir, String id) {
    return new Recovery(new StateFolder(stateDir).station(id), Instant.now()).snapshot().state();
  }
}
