package dev.sigmawatch.recording;

import java.io.IOException;
import java.io.InputStream;

/** Counts the bytes read or skipped, and passes them to a subclass, which may throw. */
abstract class MeteredStream extends InputStream {
  private final InputStream source;
  private long bytesRead;

  MeteredStream(InputStream source) {
    this.source = source;
  }

  /** These bytes are already counted in {@link #bytesRead}. */
  abstract void onRead(byte[] bytes, int offset, int length);

  final long bytesRead() {
    return bytesRead;
  }

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) < 1 ? -1 : one[0] & 0xFF;
  }

  @Override
  public final int read(byte[] target, int offset, int length) throws IOException {
    int count = source.read(target, offset, length);
    if (count > 0) {
      bytesRead += count;
      onRead(target, offset, count);
    }
    return count;
  }

  @Override
  public final void close() throws IOException {
    source.close();
  }
}
