package dev.sigmawatch.store;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * The latches of stations that no daemon is running, for an operator to change. Only the journal
 * and its head are written, in place, so the files keep their owner when root does it.
 */
public final class StoredStations implements AutoCloseable {
  private final Path path;
  private final StateFolder folder;

  private final HostClock clock;

  StoredStations(Path path, StateFolder folder, HostClock clock) {
    this.clock = clock;
    this.path = path;
    this.folder = folder;
  }

  /** Locks the folder, or refuses if a daemon is using it or none ever has. */
  public static StoredStations open(Path path) {
    StateFolder folder = StateFolder.withStations(path);
    try {
      folder.lock();
    } catch (StateFolder.InUseException e) {
      throw new BadInputException(
          "a daemon is using "
              + path
              + " and does not answer on its control socket; try again, or stop it, reset, then start it again",
          e);
    } catch (IOException e) {
      throw new BadInputException(
          Disk.cannotWrite(path, e) + "; run as the daemon's user or root", e);
    }
    return new StoredStations(path, folder, HostClock.SYSTEM);
  }

  public List<String> stationIds() {
    return folder.stationIds();
  }

  public Holds holds(String stationId) {
    return new Recovery(folder.station(stationId), clock.now()).holds(clock.now());
  }

  public StandingEntries standing(String stationId) {
    return new Recovery(folder.station(stationId), clock.now()).snapshot().standing();
  }

  public CalibrationFiles calibrationFiles(String stationId) {
    return new CalibrationFiles(folder, stationId);
  }

  /** Journals an entry of any type, after a loss of latches if the files show one. */
  public void add(String stationId, StationStore.EntryMaker maker) {
    Recovery files = new Recovery(folder.station(stationId), clock.now());
    // The head is written first, so that a loss of latches is still detected after a crash between
    // the two writes.
    writeHead(files);
    if (files.loss != null) {
      append(files, files.loss);
    }
    JournalEntry entry =
        maker.make(
            files.snapshot().journalSequence() + 1, clock.now().truncatedTo(ChronoUnit.MILLIS));
    append(files, entry);
    files.apply(entry);
    writeHead(files);
  }

  private static void append(Recovery files, JournalEntry entry) {
    try {
      files.journalFile.append(JournalLine.encode(entry));
      files.journalFile.sync();
    } catch (IOException e) {
      throw BadInputException.cannot("write", files.journalFile.path(), e);
    }
  }

  private static void writeHead(Recovery files) {
    try {
      files.headFile.write(files.head(), true);
      files.headFile.giveToOwnerOfFolder();
    } catch (IOException e) {
      throw BadInputException.cannot("write", files.headFile.path(), e);
    }
  }

  @Override
  public void close() {
    try {
      folder.close();
    } catch (IOException e) {
      throw BadInputException.cannot("unlock", path, e);
    }
  }
}
