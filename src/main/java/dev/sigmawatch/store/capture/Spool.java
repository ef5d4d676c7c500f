package dev.sigmawatch.store.capture;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.gnss.GpsTime;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One station's bytes on their way from its thread to the writer, in dated pieces. */
final class Spool {
  /** Whole frames. The time is the stream's own if it has shown one: the host's may be wrong. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Piece(Instant time, byte[] bytes) {}

  static final int PIECE_BYTES = 32_768;

  /**
   * Until an orbit fits its epochs, an RTCM3 stream has the week of the host's clock, which may be
   * wrong. The first bytes wait this long for that, or in a flood for this many pieces.
   */
  private static final long DATING_NANOS = TimeUnit.SECONDS.toNanos(65);

  private static final int DATING_PIECES = 16;

  private final Backlog backlog;
  private final HostClock clock;
  private final List<Piece> pieces = new ArrayList<>();
  private ByteArrayOutputStream open = new ByteArrayOutputStream();
  private byte[] unfinishedFrame = {};
  private @Nullable Long firstBytesNanos;
  private @Nullable GpsTime firstEpochOfPiece;
  private @Nullable GpsTime lastEpoch;
  private long lastEpochNanos;
  private boolean dated;
  private boolean newFile;

  Spool(Backlog backlog, HostClock clock) {
    this.backlog = backlog;
    this.clock = clock;
  }

  synchronized void onEpoch(GpsTime time, boolean hasOrbit) {
    if (!dated && hasOrbit) {
      dated = true;
      firstEpochOfPiece = firstEpochOfPiece == null ? null : inWeekOf(time, firstEpochOfPiece);
      pieces.replaceAll(
          piece -> new Piece(inWeekOf(time, GpsTime.ofUtc(piece.time())).toUtc(), piece.bytes()));
    }
    lastEpoch = time;
    lastEpochNanos = clock.nanos();
    if (firstEpochOfPiece == null) {
      firstEpochOfPiece = time;
    }
  }

  private static GpsTime inWeekOf(GpsTime known, GpsTime earlier) {
    return known.nearestWithSecondsOfWeek(earlier.secondsOfWeek());
  }

  /** Puts frames in ahead of the unfinished one. */
  synchronized void insert(byte[] frames) {
    keep(frames, frames.length);
  }

  synchronized void add(byte[] bytes, int offset, int length, int pendingBytes) {
    byte[] all = Arrays.copyOf(unfinishedFrame, unfinishedFrame.length + length);
    System.arraycopy(bytes, offset, all, unfinishedFrame.length, length);
    int whole = Math.max(0, all.length - pendingBytes);
    unfinishedFrame = Arrays.copyOfRange(all, whole, all.length);
    keep(all, whole);
    if (open.size() >= PIECE_BYTES) {
      seal();
      backlog.wakeWriter();
    }
  }

  private void keep(byte[] bytes, int length) {
    if (backlog.isFull()) {
      backlog.onDropped();
      return;
    }
    if (firstBytesNanos == null) {
      firstBytesNanos = clock.nanos();
    }
    open.write(bytes, 0, length);
    backlog.add(length);
  }

  private void seal() {
    Instant time;
    if (firstEpochOfPiece != null) {
      time = firstEpochOfPiece.toUtc();
    } else if (lastEpoch != null) {
      time = lastEpoch.toUtc().plusNanos(clock.nanos() - lastEpochNanos);
    } else {
      time = clock.now();
    }
    pieces.add(new Piece(time, open.toByteArray()));
    open = new ByteArrayOutputStream();
    firstEpochOfPiece = null;
  }

  /** What is ready to be written; at the end, everything. */
  synchronized List<Piece> take(boolean end) {
    if (end) {
      keep(unfinishedFrame, unfinishedFrame.length);
      unfinishedFrame = new byte[0];
    }
    dated |=
        end
            || pieces.size() >= DATING_PIECES
            || (firstBytesNanos != null && clock.nanos() - firstBytesNanos > DATING_NANOS);
    if (!dated) {
      return List.of();
    }
    if (open.size() > 0) {
      seal();
    }
    List<Piece> taken = List.copyOf(pieces);
    pieces.clear();
    return taken;
  }

  synchronized void markNewFile() {
    newFile = true;
  }

  /** Whether the writer has gone on to another file since the last call. */
  synchronized boolean takeNewFile() {
    boolean result = newFile;
    newFile = false;
    return result;
  }
}
