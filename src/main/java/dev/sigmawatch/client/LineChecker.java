package dev.sigmawatch.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Rule 1: makes one connection's bytes into messages, and checks each line. */
public final class LineChecker {
  private static final int PROTOCOL = 1;

  /** The limit until hello has given one: enough for the names of a very large network. */
  private static final int MAX_HELLO_BYTES = 4 << 20;

  private static final int TAIL_BYTES = tail(0).length();
  private static final ObjectMapper JSON = new ObjectMapper();

  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private int maxLineBytes = MAX_HELLO_BYTES;
  private long expectedSeq;

  /**
   * Takes bytes up to the end of a line, and returns its message. Null if they ran out first.
   *
   * @throws ProtocolException if the line breaks the protocol; nothing after it can be believed
   */
  public @Nullable JsonNode take(ByteBuffer bytes) throws ProtocolException {
    while (bytes.hasRemaining()) {
      byte next = bytes.get();
      line.write(next);
      if (line.size() > maxLineBytes) {
        throw new ProtocolException("a line is longer than " + maxLineBytes + " bytes");
      }
      if (next == '\n') {
        byte[] whole = line.toByteArray();
        line.reset();
        return check(whole);
      }
    }
    return null;
  }

  private JsonNode check(byte[] bytes) throws ProtocolException {
    int covered = Math.max(0, bytes.length - TAIL_BYTES);
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, covered);
    String tail = new String(bytes, covered, bytes.length - covered, StandardCharsets.ISO_8859_1);
    if (!tail.equals(tail((int) crc.getValue()))) {
      throw new ProtocolException("line " + expectedSeq + " fails its CRC");
    }
    JsonNode message;
    try {
      message = JSON.readTree(bytes);
    } catch (IOException e) {
      throw new ProtocolException("line " + expectedSeq + " is not JSON");
    }
    long seq = message.path("seq").asLong(-1);
    if (seq != expectedSeq) {
      throw new ProtocolException("seq " + seq + " came where " + expectedSeq + " was due");
    }
    if (expectedSeq++ == 0) {
      if (!message.path("type").asText().equals("hello")
          || message.path("protocol").asInt() != PROTOCOL) {
        throw new ProtocolException("the first line is not a hello of protocol " + PROTOCOL);
      }
      maxLineBytes = message.path("max_line_bytes").asInt(MAX_HELLO_BYTES);
    }
    return message;
  }

  private static String tail(int crc) {
    return ",\"crc\":\"" + HexFormat.of().toHexDigits(crc) + "\"}\n";
  }
}
