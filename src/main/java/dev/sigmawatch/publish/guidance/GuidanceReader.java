package dev.sigmawatch.publish.guidance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads one connection's messages, and makes the checks that the protocol asks of a client. */
public final class GuidanceReader {
  /** The limit until hello has given one: enough for the names of a very large network. */
  private static final int MAX_HELLO_BYTES = 4 << 20;

  private static final ObjectMapper JSON = new ObjectMapper();

  private final InputStream input;
  private final byte[] buffer = new byte[16 << 10];
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private int start;
  private int end;
  private int maxLineBytes = MAX_HELLO_BYTES;
  private long expectedSeq;

  public GuidanceReader(InputStream input) {
    this.input = input;
  }

  /** The next message, or null at the end of the stream. */
  public @Nullable JsonNode next() throws IOException {
    while (true) {
      int stop = start;
      while (stop < end && buffer[stop] != '\n') {
        stop++;
      }
      boolean complete = stop < end;
      int after = complete ? stop + 1 : end;
      line.write(buffer, start, after - start);
      start = after;
      if (line.size() > maxLineBytes) {
        throw new BrokenStreamException("a line is longer than " + maxLineBytes + " bytes");
      }
      if (complete) {
        byte[] bytes = line.toByteArray();
        line.reset();
        return check(bytes);
      }
      int count = input.read(buffer);
      if (count < 0) {
        return null;
      }
      start = 0;
      end = count;
    }
  }

  private JsonNode check(byte[] bytes) throws BrokenStreamException {
    int covered = Math.max(0, bytes.length - Message.TAIL_BYTES);
    String tail = new String(bytes, covered, bytes.length - covered, StandardCharsets.ISO_8859_1);
    if (!tail.equals(Message.tail(bytes, covered))) {
      throw new BrokenStreamException("line " + expectedSeq + " fails its CRC");
    }
    JsonNode message;
    try {
      message = JSON.readTree(bytes);
    } catch (IOException e) {
      throw new BrokenStreamException("line " + expectedSeq + " is not JSON");
    }
    long seq = message.path("seq").asLong(-1);
    if (seq != expectedSeq) {
      throw new BrokenStreamException("seq " + seq + " came where " + expectedSeq + " was due");
    }
    if (expectedSeq++ == 0) {
      if (!message.path("type").asText().equals("hello")
          || message.path("protocol").asInt() != GuidanceMessages.PROTOCOL) {
        throw new BrokenStreamException(
            "the first line is not a hello of protocol " + GuidanceMessages.PROTOCOL);
      }
      maxLineBytes = message.path("max_line_bytes").asInt(MAX_HELLO_BYTES);
    }
    return message;
  }
}
