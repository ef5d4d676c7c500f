package dev.sigmawatch.store.capture;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.orbit.OrbitStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * Writes all stations' captures on one thread. A failing disk costs recording, never monitoring.
 */
public final class Recorder implements AutoCloseable {
  private static final long CLOSING_MILLIS = 700;

  /** Left free, so that a recording never takes the room that the journal needs. */
  private static final long RESERVE_BYTES = 32_000_000;

  /** With files this small against the cap, deleting one never takes most of the history. */
  private static final int MIN_FILES_PER_STATION = 8;

  private final Path path;
  private final long maxBytes;
  private final Consumer<Notice> notices;
  private final CaptureFolder folder;
  private final Backlog backlog =
      new Backlog(Math.min(Runtime.getRuntime().maxMemory() / 8, 64 << 20));
  private final List<Track> tracks = new CopyOnWriteArrayList<>();
  private final Thread writer = new Thread(this::run, "capture-write");
  private volatile boolean closing;
  private boolean failing;

  /**
   * Starts the writer.
   *
   * @param path gets a folder for each station
   * @param maxBytes for all stations together; the oldest files make room
   */
  public Recorder(Path path, long maxBytes, Consumer<Notice> notices) {
    this.path = path;
    this.maxBytes = maxBytes;
    this.notices = notices;
    this.folder = new CaptureFolder(path, maxBytes);
    writer.setDaemon(true);
    writer.start();
  }

  /** The capture of one station, whose monitor looks its orbits up in {@code orbits}. */
  public StationCapture station(String id, OrbitStore orbits) {
    Spool spool = new Spool(backlog, notices);
    tracks.add(new Track(id, spool, folder));
    return new StationCapture(orbits, spool);
  }

  private void run() {
    try {
      boolean last = false;
      while (!last) {
        backlog.awaitWork();
        last = closing;
        writeAll(last);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void writeAll(boolean last) {
    String failure = null;
    boolean wrote = false;
    for (Track track : tracks) {
      for (Spool.Piece piece : track.spool.take(last)) {
        try {
          requireRoom();
          track.write(piece, maxBytes / MIN_FILES_PER_STATION / tracks.size());
          wrote = true;
        } catch (IOException | UncheckedIOException e) {
          failure = Text.cause(e);
        }
        backlog.add(-piece.bytes().length);
      }
    }
    if (failure != null) {
      failing = true;
      notices.accept(
          Notice.warning(
              "capture-failed",
              "cannot record to "
                  + path
                  + ": "
                  + failure
                  + "; monitoring goes on, and recording resumes when the folder takes data"));
    } else if (failing && wrote) {
      failing = false;
      notices.accept(Notice.info("capture-resumed", "recording to " + path + " again"));
    }
  }

  private void requireRoom() throws IOException {
    // Both sizes are zero for a folder that does not exist yet.
    if (path.toFile().getUsableSpace() < RESERVE_BYTES && path.toFile().getTotalSpace() > 0) {
      throw new IOException("under 32 MB free (make room, or lower recording.max_size_mb)");
    }
  }

  /** Writes what is left, waiting 0.7 s at most. Stop the stations first. */
  @Override
  public void close() {
    close(CLOSING_MILLIS);
  }

  void close(long patienceMillis) {
    closing = true;
    backlog.wakeWriter();
    try {
      writer.join(patienceMillis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
