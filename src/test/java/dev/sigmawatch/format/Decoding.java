package dev.sigmawatch.format;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.testing.Collected;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;

/** A stream decoder together with all that it has delivered. */
public final class Decoding extends Collected {
  /** A Wednesday, later than every recording. */
  public static final GpsTime NOW = GpsTime.ofCalendar(LocalDateTime.of(2026, 12, 23, 6, 0));

  public final StreamDecoder decoder;

  public Decoding(DecoderOptions options) {
    decoder = new StreamDecoder(this, options);
  }

  /** As for a file with no date given. */
  public Decoding() {
    this(DecoderOptions.forRecording(null, NOW));
  }

  public Decoding feed(byte[]... pieces) {
    for (byte[] piece : pieces) {
      decoder.feed(piece, 0, piece.length);
    }
    return this;
  }

  public Decoding end() {
    decoder.endOfStream();
    return this;
  }

  public Decoding read(Path file) {
    try {
      return feed(Files.readAllBytes(file)).end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public List<String> noticeKeys() {
    return notices.stream().map(notice -> notice.key()).distinct().toList();
  }

  public static byte[] join(List<byte[]> pieces) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    pieces.forEach(joined::writeBytes);
    return joined.toByteArray();
  }
}
