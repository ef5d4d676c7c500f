package dev.sigmawatch.store.capture;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.orbit.OrbitStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes all stations' captures on one thread. If the disk fails, recording stops and monitoring
 * goes on.
 */
public final class Recorder implements AutoCloseable {
  private static final long CLOSING_MILLIS = 700;

  /** Left free, so that a recording never takes the room that the journal needs. */
  private static final long RESERVE_BYTES = 32_000_000;

  /**
   * A file is at most 1/8 of a station's share of the cap, so that deleting one keeps most of the
   * history.
   */
  private static final int MIN_FILES_PER_STATION = 8;

  private final Path path;
  private final long maxBytes;
  private final Consumer<Notice> notices;
  private final CaptureFolder folder;
  private final HostClock clock;
  private final Scheduler writer;
  private final Backlog backlog;
  private final List<CaptureSeries> stations = new CopyOnWriteArrayList<>();

  private boolean failing;

  /**
   * Starts the writer.
   *
   * @param path gets a folder for each station
   * @param maxBytes for all stations together; the oldest files make room
   */
  public Recorder(Path path, long maxBytes, Consumer<Notice> notices, HostClock clock) {
    this.clock = clock;
    this.path = path;
    this.maxBytes = maxBytes;
    this.notices = notices;
    this.folder = new CaptureFolder(path, maxBytes);
    writer = clock.newScheduler("capture-write");
    backlog =
        new Backlog(Math.min(Runtime.getRuntime().maxMemory() / 8, 64 << 20), this::writeSoon);
    writer.every(TimeUnit.SECONDS.toNanos(1), () -> writeAll(false));
  }

  /** The capture of one station, whose monitor looks its orbits up in {@code orbits}. */
  public StationCapture station(String id, OrbitStore orbits) {
    Spool spool = new Spool(backlog, clock);
    stations.add(new CaptureSeries(id, spool, folder, clock));
    return new StationCapture(orbits, spool, this::warnOfGaps);
  }

  /** On a station's thread, since the writer's may be the one that hangs. */
  private void warnOfGaps() {
    if (backlog.takeDropped()) {
      notices.accept(
          Notice.warning(
              "capture-behind",
              "the disk does not keep up with the recording, which now has gaps; monitoring goes on"));
    }
  }

  private void writeSoon() {
    writer.execute(() -> writeAll(false));
  }

  private void writeAll(boolean last) {
    backlog.onWriting();
    String failure = null;
    boolean wrote = false;
    for (CaptureSeries series : stations) {
      for (Spool.Piece piece : series.spool.take(last)) {
        try {
          requireRoom();
          series.write(piece, maxBytes / MIN_FILES_PER_STATION / stations.size());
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

  void close(long timeoutMillis) {
    writer.execute(() -> writeAll(true));
    writer.close(Duration.ofMillis(timeoutMillis));
  }

  /** The series of files of one station. Used by the writer thread only. */
  private static final class CaptureSeries {
    /** Ends a file whose stream's time has stopped or gone back. */
    private static final long LONGEST_FILE_NANOS = TimeUnit.MINUTES.toNanos(61);

    final Spool spool;

    private final String stationId;
    private final CaptureFolder folder;
    private final HostClock clock;
    private @Nullable Path file;
    private Instant start = Instant.EPOCH;
    private long startNanos;

    CaptureSeries(String stationId, Spool spool, CaptureFolder folder, HostClock clock) {
      this.clock = clock;
      this.stationId = stationId;
      this.spool = spool;
      this.folder = folder;
    }

    void write(Spool.Piece piece, long maxFileBytes) throws IOException {
      if (file != null
          && !piece.time().truncatedTo(ChronoUnit.HOURS).isAfter(start)
          && clock.nanos() - startNanos < LONGEST_FILE_NANOS
          && folder.size(file) < maxFileBytes
          && folder.append(file, piece.bytes())) {
        return;
      }
      // Replay orders the files by this time, so it rises even if the time tags do not.
      Instant time = piece.time().truncatedTo(ChronoUnit.SECONDS);
      Instant nextStart = time.isAfter(start) ? time : start.plusSeconds(1);
      Path next = folder.create(stationId, nextStart);
      if (file != null) {
        spool.markNewFile();
      }
      file = next;
      start = nextStart;
      startNanos = clock.nanos();
      folder.append(next, piece.bytes());
    }
  }
}
