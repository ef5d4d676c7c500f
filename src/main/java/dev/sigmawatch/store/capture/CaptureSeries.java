package dev.sigmawatch.store.capture;

import dev.sigmawatch.clock.HostClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The series of files of one station. Used by the writer thread only. */
final class CaptureSeries {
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
