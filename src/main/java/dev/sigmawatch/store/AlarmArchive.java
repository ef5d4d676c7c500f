package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.evidence.Explanation;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a state folder's journals and evidence. It takes no lock, so a daemon may be running. */
public final class AlarmArchive {
  private final StateFolder folder;

  /** Refuses a folder that no daemon has used. */
  public AlarmArchive(Path stateDir) {
    folder = StateFolder.withStations(stateDir);
  }

  public List<String> stationIds() {
    return folder.stationIds();
  }

  /** Every intact entry that is kept, oldest first. */
  public List<JournalEntry> entries(String stationId) {
    JournalFile journal = JournalFile.of(folder.station(stationId));
    try {
      return new JournalRotation(journal).readAll();
    } catch (IOException e) {
      throw BadInputException.cannot("read", journal.path(), e);
    }
  }

  /** Null if no evidence is kept for this alarm. */
  public @Nullable Explanation explain(String stationId, MonitorEvent alarm) {
    return EvidenceFolder.of(folder.station(stationId)).explain(alarm);
  }
}
