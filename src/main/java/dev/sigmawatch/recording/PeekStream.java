package dev.sigmawatch.recording;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A stream whose first bytes can be looked at before it is read. */
final class PeekStream extends InputStream {
  private static final int HEAD_BYTES = 8192;

  private final InputStream source;
  private final byte[] head;
  private int headPosition;
  private long position;

  /** Thrown only after the bytes before it are read, so that a truncated file still gives them. */
  private @Nullable IOException failure;

  PeekStream(InputStream source) {
    this.source = source;
    byte[] bytes = new byte[HEAD_BYTES];
    int length = 0;
    try {
      for (int count = 0; count >= 0 && length < HEAD_BYTES; length += Math.max(count, 0)) {
        count = source.read(bytes, length, HEAD_BYTES - length);
      }
    } catch (IOException e) {
      failure = e;
    }
    this.head = Arrays.copyOf(bytes, length);
  }

  /** Up to 8 KiB, not to be changed. */
  byte[] head() {
    return head;
  }

  /** Whether the bytes at this offset are these characters, as ISO-8859-1. */
  boolean has(int offset, String magic) {
    for (int i = 0; i < magic.length(); i++) {
      if (offset + i >= head.length || head[offset + i] != (byte) magic.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  boolean isEmpty() {
    return head.length == 0 && failure == null;
  }

  /** The bytes read so far. */
  long position() {
    return position;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) < 1 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count;
    if (headPosition < head.length) {
      count = Math.min(length, head.length - headPosition);
      System.arraycopy(head, headPosition, target, offset, count);
      headPosition += count;
    } else if (failure != null) {
      throw failure;
    } else {
      count = source.read(target, offset, length);
    }
    position += Math.max(count, 0);
    return count;
  }

  /** Never 0: GZIPInputStream would take that for the end, between two members on a slow pipe. */
  @Override
  public int available() {
    return 1;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
