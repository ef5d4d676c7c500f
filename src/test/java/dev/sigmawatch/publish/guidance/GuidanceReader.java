package dev.sigmawatch.publish.guidance;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.client.LineChecker;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the messages of a stream, such as a saved {@code replay --json}, and checks each line. To
 * act on a live one, use {@link dev.sigmawatch.client.ReferenceClient}, which knows the other
 * rules.
 */
public final class GuidanceReader {
  private final InputStream input;
  private final byte[] bytes = new byte[16 << 10];
  private final ByteBuffer buffer = ByteBuffer.wrap(bytes, 0, 0);
  private final LineChecker lines = new LineChecker();

  public GuidanceReader(InputStream input) {
    this.input = input;
  }

  /** The next message, or null at the end of the stream. */
  public @Nullable JsonNode next() throws IOException {
    JsonNode message = lines.take(buffer);
    while (message == null) {
      int count = input.read(bytes);
      if (count < 0) {
        return null;
      }
      buffer.position(0).limit(count);
      message = lines.take(buffer);
    }
    return message;
  }
}
