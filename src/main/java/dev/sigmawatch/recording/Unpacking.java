package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.function.LongSupplier;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** Recognises compression and archives by their first bytes. */
final class Unpacking {
  /** Layers of compression around one file, and archives within archives. */
  static final int MAX_NESTING = 8;

  private static final int BUFFER_BYTES = 1 << 16;

  /** The compress program writes codes of 16 bits at most, whose table takes 384 KiB. */
  private static final int MAX_Z_TABLE_KIB = 1024;

  private static final int TAR_MAGIC_OFFSET = 257;

  /** RINEX text packs about 4 to 1, and 20 to 1 at best. */
  private static final int MAX_EXPANSION = 100;

  private static final long FREE_EXPANSION_BYTES = 64L << 20;

  private Unpacking() {}

  /** The most that a file of this size may unpack to. */
  static long maxBytes(long storedBytes) {
    return FREE_EXPANSION_BYTES + MAX_EXPANSION * storedBytes;
  }

  /**
   * Wraps the stream so that it throws once it exceeds the limit. A pipe's limit grows as it is
   * read.
   */
  static InputStream limited(InputStream unpacked, String name, LongSupplier maxBytes) {
    return new MeteredStream(unpacked) {
      @Override
      void onRead(byte[] bytes, int offset, int length) {
        if (bytesRead() > maxBytes.getAsLong()) {
          throw new BadInputException(
              name
                  + " unpacks to more than "
                  + MAX_EXPANSION
                  + " times its size, which no recording does");
        }
      }
    };
  }

  /** Removes every layer of compression. No layer may unpack to more than {@code maxBytes}. */
  static PeekStream decompress(PeekStream stream, String name, LongSupplier maxBytes)
      throws IOException {
    PeekStream content = stream;
    for (int depth = 0; depth <= MAX_NESTING; depth++) {
      InputStream inner = layer(content);
      if (inner == null) {
        return content;
      }
      content = new PeekStream(limited(inner, name, maxBytes));
    }
    throw tooDeep(name);
  }

  static BadInputException tooDeep(String name) {
    return new BadInputException(
        name + " is packed more than " + MAX_NESTING + " layers deep; unpack it first");
  }

  private static @Nullable InputStream layer(PeekStream stream) throws IOException {
    if (stream.has(0, "\037\213\010")) {
      return new GZIPInputStream(stream, BUFFER_BYTES);
    }
    boolean rare = stream.has(0, "\037\235") || isBzip2(stream) || isUtf16Rinex(stream);
    return rare ? Library.layer(stream) : null;
  }

  private static boolean isBzip2(PeekStream stream) {
    return stream.has(0, "BZh") && stream.has(4, "1AY&SY");
  }

  /** Windows PowerShell writes redirected text as UTF-16. */
  private static boolean isUtf16Rinex(PeekStream stream) {
    return new String(stream.head(), StandardCharsets.UTF_16).contains("RINEX VERS");
  }

  static boolean isArchive(PeekStream stream) {
    return isZip(stream) || stream.has(TAR_MAGIC_OFFSET, "ustar");
  }

  static boolean isZip(PeekStream stream) {
    return stream.has(0, "PK\3\4") || stream.has(0, "PK\5\6");
  }

  /** The name of a compression or archive format that is recognised but not supported, or null. */
  static @Nullable String unsupportedPacking(PeekStream stream) {
    String[][] magics = {
      {"\3757zXZ", "xz"}, {"(\265/\375", "zstd"}, {"7z\274\257", "7z"}, {"Rar!\032", "RAR"}
    };
    for (String[] magic : magics) {
      if (stream.has(0, magic[0])) {
        return magic[1];
      }
    }
    return null;
  }

  /** A class of its own, so that plain and gzip files do not pay for loading the library. */
  private static final class Library {
    private Library() {}

    private static InputStream layer(PeekStream stream) throws IOException {
      if (isUtf16Rinex(stream)) {
        return ReaderInputStream.builder()
            .setReader(new InputStreamReader(stream, StandardCharsets.UTF_16))
            .setCharset(StandardCharsets.UTF_8)
            .get();
      }
      InputStream buffered = new BufferedInputStream(stream, BUFFER_BYTES);
      return isBzip2(stream)
          ? new BZip2CompressorInputStream(buffered, true)
          : new ZCompressorInputStream(buffered, MAX_Z_TABLE_KIB);
    }
  }
}
