package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.json.JsonWriter;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.zip.CRC32;

/** A guidance message, encoded once. Each connection adds only its own sequence number and CRC. */
public final class Message {
  /** What follows the bytes that the CRC covers. */
  private static final String CRC_START = ",\"crc\":\"";

  /** The CRC member, the closing brace and the line feed. */
  private static final int TAIL_BYTES = CRC_START.length() + 8 + 3;

  private final String type;
  private final ByteBuffer members;

  Message(String type, JsonWriter members) {
    this.type = type;
    this.members = members.written();
  }

  /** The whole line, with its line feed. */
  public byte[] line(long seq) {
    byte[] head = head(seq);
    byte[] line = new byte[head.length + size() + TAIL_BYTES];
    write(head, ByteBuffer.wrap(line));
    return line;
  }

  /** Writes the whole line into a buffer of the allocator's, which goes to a socket as it is. */
  ByteBuf line(long seq, ByteBufAllocator allocator) {
    byte[] head = head(seq);
    int length = head.length + size() + TAIL_BYTES;
    ByteBuf line = allocator.ioBuffer(length);
    write(head, line.nioBuffer(0, length));
    return line.writerIndex(length);
  }

  /** The bytes that the message holds. */
  int size() {
    return members.limit();
  }

  private byte[] head(long seq) {
    return ascii("{\"type\":\"" + type + "\",\"seq\":" + seq + ",");
  }

  private void write(byte[] head, ByteBuffer line) {
    line.put(head).put(members.duplicate());
    CRC32 crc = new CRC32();
    crc.update(line.duplicate().flip());
    line.put(ascii(CRC_START + HexFormat.of().toHexDigits((int) crc.getValue()) + "\"}\n"));
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
