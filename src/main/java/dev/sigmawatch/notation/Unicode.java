package dev.sigmawatch.notation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** Turns the bytes of a file that a person wrote into text. */
public final class Unicode {
  /** What a decoder puts in place of bytes that are not of its encoding. */
  public static final char UNDECODED = 0xFFFD;

  private Unicode() {}

  /** As UTF-8, or as UTF-16 if a byte-order mark says so. */
  public static String decode(byte[] bytes) {
    try (BOMInputStream in =
        BOMInputStream.builder()
            .setByteArray(bytes)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get()) {
      String charset = Objects.requireNonNullElse(in.getBOMCharsetName(), "UTF-8");
      return new String(in.readAllBytes(), charset);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
