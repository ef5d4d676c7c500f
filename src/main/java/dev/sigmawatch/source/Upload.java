package dev.sigmawatch.source;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.charset.StandardCharsets;

/** A stream to a mountpoint of another caster, which reconnects as a source does. */
public interface Upload extends AutoCloseable {
  /** Starts to connect. Call it once. */
  void start(ByteSource.Listener listener);

  /** Call it on the upload's loop. While the link is down the bytes are discarded. */
  void send(byte[] bytes);

  @Override
  void close();

  /** The bytes, of which there must be some, as one chunk of HTTP's chunked transfer coding. */
  static ByteBuf chunk(ByteBufAllocator allocator, byte[] bytes) {
    ByteBuf chunk = allocator.ioBuffer(bytes.length + 12);
    chunk.writeCharSequence(Integer.toHexString(bytes.length) + "\r\n", StandardCharsets.US_ASCII);
    return chunk.writeBytes(bytes).writeByte('\r').writeByte('\n');
  }
}
