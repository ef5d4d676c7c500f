package dev.sigmawatch.publish.web;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The operator's page, as the HTTP listener sees it. Its methods run on the listener's thread. */
public interface Page {
  /** The answer to any path that is not one of the listener's own routes; null when not found. */
  @Nullable Reply get(String path, Map<String, String> query);

  /** Whether {@link #get} may block for this path. It is then called on another thread. */
  default boolean readsDisk(String path) {
    return false;
  }

  /**
   * The state as one line, for a client of {@code /api/events}, asked for when it connects and
   * twice a second.
   */
  String event(Map<String, String> query);

  /** The answer to an HTTP request. The body is not copied, so it must not change. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Reply(int status, String contentType, byte[] body) {
    /** A successful answer. */
    public Reply(String contentType, byte[] body) {
      this(200, contentType, body);
    }

    static Reply text(int status, String text) {
      return new Reply(
          status, "text/plain; charset=utf-8", (text + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }
}
