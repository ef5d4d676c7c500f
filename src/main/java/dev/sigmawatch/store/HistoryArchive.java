package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.history.History;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Reads a state folder's histories. It takes no lock, so a daemon may be running. */
public final class HistoryArchive {
  /** A history that ends less than this before now is taken for that of a running daemon. */
  private static final long RUNNING_MILLIS = 60_000;

  private final HistoryFiles files;
  private final Map<String, HistoryFiles.Mark> marks;

  HistoryArchive(HistoryFiles files) {
    this.files = files;
    try {
      marks = files.readMarks();
    } catch (IOException e) {
      throw BadInputException.cannot("read", files.marks(), e);
    }
  }

  /** The live history, or if there is none, that of {@code demo} or {@code run --date}. */
  public static HistoryArchive open(Path stateDir) {
    StateFolder folder = StateFolder.withStations(stateDir);
    HistoryFiles live = new HistoryFiles(folder, true);
    boolean hasLive =
        folder.stationIds().stream().anyMatch(id -> !Files.notExists(live.historyOf(id)));
    return new HistoryArchive(hasLive ? live : new HistoryFiles(folder, false));
  }

  public boolean isLive() {
    return files.live();
  }

  public List<String> stationIds() {
    return files.folder().stationIds();
  }

  /**
   * A station's history. If no daemon is adding to it, the time until now counts as downtime.
   *
   * @throws BadInputException if it cannot be read
   */
  public History read(String station, Instant now) {
    History history;
    try {
      history = files.read(station, marks.get(station));
    } catch (IOException e) {
      throw BadInputException.cannot("read", files.historyOf(station), e);
    }
    if (history == null) {
      throw new BadInputException(
          files.historyOf(station)
              + " is damaged; restore it from a backup, or the daemon will set it aside and begin a new history");
    }
    long nowMillis = History.millis(GpsTime.ofUtc(now));
    if (!history.isEmpty() && nowMillis - history.endMillis() > RUNNING_MILLIS) {
      history.addDowntimeUntil(nowMillis);
    }
    return history;
  }
}
