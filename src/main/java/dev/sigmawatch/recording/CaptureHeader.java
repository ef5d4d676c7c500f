package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.GpsTime;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The line that dates a capture of the daemon: {@code SIGMAWATCH-CAPTURE 1 2026-12-24T23:00:00Z}.
 * More fields may follow.
 *
 * @param lengthBytes with the line's end
 */
record CaptureHeader(GpsTime start, int lengthBytes) {
  private static final String MAGIC = "SIGMAWATCH-CAPTURE ";

  static @Nullable CaptureHeader of(PeekStream content, String name) {
    if (!content.has(0, MAGIC)) {
      return null;
    }
    String head = new String(content.head(), StandardCharsets.ISO_8859_1);
    int length = head.indexOf('\n') + 1;
    String[] fields = head.substring(0, length).strip().split(" ", -1);
    if (fields.length < 3) {
      return null;
    }
    if (!fields[1].equals("1")) {
      throw new BadInputException(
          name
              + " is a capture of version "
              + fields[1]
              + "; read it with the release that wrote it");
    }
    try {
      return new CaptureHeader(GpsTime.ofUtc(Instant.parse(fields[2])), length);
    } catch (DateTimeException e) {
      throw new BadInputException(name + ", line 1: '" + fields[2] + "' is not a UTC time", e);
    }
  }
}
