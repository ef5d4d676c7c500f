package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.publish.JsonWriter;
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
    byte[] head = ascii("{\"type\":\"" + type + "\",\"seq\":" + seq + ",");
    int covered = head.length + size();
    byte[] line = new byte[covered + TAIL_BYTES];
    System.arraycopy(head, 0, line, 0, head.length);
    members.get(0, line, head.length, size());
    System.arraycopy(ascii(tail(line, covered)), 0, line, covered, TAIL_BYTES);
    return line;
  }

  /** The bytes that the message holds. */
  int size() {
    return members.limit();
  }

  /** The end of a line whose first bytes are these. */
  private static String tail(byte[] line, int length) {
    CRC32 crc = new CRC32();
    crc.update(line, 0, length);
    return CRC_START + HexFormat.of().toHexDigits((int) crc.getValue()) + "\"}\n";
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
