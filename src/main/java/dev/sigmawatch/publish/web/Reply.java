package dev.sigmawatch.publish.web;

import java.nio.charset.StandardCharsets;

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
