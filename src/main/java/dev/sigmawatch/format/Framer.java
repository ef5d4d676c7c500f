package dev.sigmawatch.format;

import java.util.Arrays;

/**
 * Cuts a byte stream into frames. It takes a whole frame whose checksum holds and otherwise moves
 * on by one byte, so damage costs no good frame, except within a flood of false headers. It keeps
 * at most one frame's worth of bytes.
 */
final class Framer {
  /**
   * Receives every byte in order, as part of a frame or as skipped. The bytes of a frame are valid
   * only during the call.
   */
  interface FrameListener {
    void frame(Protocol protocol, byte[] bytes, int start, int length);

    void skipped(byte value, boolean checksumFailed);
  }

  /** Bytes are taken in steps of this size, so that the buffer does not grow with the reads. */
  private static final int STEP_BYTES = 4096;

  /**
   * False headers can each claim 16 KiB, a few bytes apart. Failed checksums may therefore cover
   * only this many bytes for each byte of the stream. Random bytes need about 2.
   */
  private static final int CHECKED_PER_BYTE = 8;

  /** The most bytes that failed checksums may cover in one burst: 256 of the longest frames. */
  private static final int MAX_ALLOWANCE_BYTES = 256 * Frames.MAX_BYTES;

  private final FrameListener listener;
  private int allowanceBytes = MAX_ALLOWANCE_BYTES;
  private byte[] buffer = new byte[0];
  private int end;

  /**
   * The end of the bytes after an unfinished frame that have been searched for two consecutive good
   * frames.
   */
  private int searchedEnd;

  /**
   * Where two consecutive good frames start. An unfinished frame that starts earlier has a false
   * header.
   */
  private int goodPairStart;

  /** Whether a line ending here belongs to the NMEA sentence just taken. */
  private boolean afterSentence;

  Framer(FrameListener listener) {
    this.listener = listener;
  }

  void feed(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; done += STEP_BYTES) {
      int count = Math.min(STEP_BYTES, length - done);
      if (end + count > buffer.length) {
        buffer = Arrays.copyOf(buffer, Math.min(2 * (end + count), Frames.MAX_BYTES + STEP_BYTES));
      }
      System.arraycopy(bytes, offset + done, buffer, end, count);
      end += count;
      scan(false);
    }
  }

  int pendingBytes() {
    return end;
  }

  /** Gives up on an unfinished frame, and takes any good frames behind its header. */
  void drain() {
    scan(true);
    afterSentence = false;
  }

  private void scan(boolean last) {
    int start = 0;
    try {
      while (start < end) {
        byte first = buffer[start];
        Protocol protocol = Frames.startedAt(buffer, start, end);
        int length =
            protocol == null ? Frames.NONE : Frames.claimedLength(protocol, buffer, start, end);
        boolean unfinished = length == Frames.UNKNOWN || start + length > end;
        boolean falseHeader = unfinished && isFalseHeader(start);
        if (unfinished && !falseHeader && !last) {
          return;
        }
        int at = start++;
        if (protocol == null || length == Frames.NONE || (unfinished && !falseHeader)) {
          skip(first, false);
        } else if (falseHeader || !checksumHolds(protocol, at, length)) {
          skip(first, Frames.hasPlausibleHeader(protocol, buffer, at));
        } else {
          start = at + length;
          allowFor(length);
          afterSentence = protocol == Protocol.NMEA;
          listener.frame(protocol, buffer, at, length);
        }
      }
    } finally {
      // Even if the listener throws, no frame is delivered twice.
      discard(start);
    }
  }

  private void skip(byte value, boolean checksumFailed) {
    allowFor(1);
    afterSentence &= value == '\r' || value == '\n';
    if (!afterSentence) {
      listener.skipped(value, checksumFailed);
    }
  }

  private void discard(int count) {
    System.arraycopy(buffer, count, buffer, 0, end - count);
    end -= count;
    searchedEnd = Math.max(searchedEnd - count, 0);
    goodPairStart = Math.max(goodPairStart - count, 0);
  }

  /**
   * Whether the header of an unfinished frame is false. A false header may claim 16 KiB, which
   * takes half a minute on a slow link. Two consecutive good frames within the claimed length prove
   * it false, since random bytes do not produce them.
   */
  private boolean isFalseHeader(int start) {
    if (start < goodPairStart) {
      return true;
    }
    for (int first = start + 1; first < end; first++) {
      int second = endOfClaim(first);
      int after = second < 0 ? -1 : endOfClaim(afterLineEnding(second));
      if (after > searchedEnd && holds(first, second) && holds(afterLineEnding(second), after)) {
        goodPairStart = first;
        return true;
      }
    }
    searchedEnd = end;
    return false;
  }

  /** Where the frame that seems to start here ends, or -1 if it is not all there. */
  private int endOfClaim(int start) {
    Protocol protocol = start < end ? Frames.startedAt(buffer, start, end) : null;
    int length =
        protocol == null ? Frames.NONE : Frames.claimedLength(protocol, buffer, start, end);
    return length > 0 && start + length <= end ? start + length : -1;
  }

  private int afterLineEnding(int start) {
    int at = start;
    while (at < end && at < start + 2 && (buffer[at] == '\r' || buffer[at] == '\n')) {
      at++;
    }
    return at;
  }

  private boolean holds(int start, int stop) {
    Protocol protocol = Frames.startedAt(buffer, start, end);
    return protocol != null && checksumHolds(protocol, start, stop - start);
  }

  private void allowFor(int streamBytes) {
    allowanceBytes = Math.min(allowanceBytes + CHECKED_PER_BYTE * streamBytes, MAX_ALLOWANCE_BYTES);
  }

  /**
   * Returns false without computing the checksum if the frame is longer than {@link
   * #allowanceBytes}.
   */
  private boolean checksumHolds(Protocol protocol, int start, int length) {
    if (length > allowanceBytes) {
      return false;
    }
    boolean holds = Frames.checksumHolds(protocol, buffer, start, length);
    allowanceBytes -= holds ? 0 : length;
    return holds;
  }
}
