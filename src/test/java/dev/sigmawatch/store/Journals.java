package dev.sigmawatch.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.monitor.MonitorEvent;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads journals for the tests of other packages. */
public final class Journals {
  private Journals() {}

  /** Every entry of a station, oldest first. Fails on a damaged line. */
  public static List<JournalEntry> entries(Path stateDir, String station) {
    List<JournalEntry> entries = new ArrayList<>();
    try {
      Path file = new StateFolder(stateDir).station(station).resolve("journal.jsonl");
      assertThat(new JournalFile(file).read(entries::add)).isZero();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return entries;
  }

  /** The alarms and clears among them. */
  public static List<MonitorEvent> events(Path stateDir, String station) {
    return entries(stateDir, station).stream()
        .filter(JournalEntry.Event.class::isInstance)
        .map(entry -> ((JournalEntry.Event) entry).event())
        .toList();
  }
}
