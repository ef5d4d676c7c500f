package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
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

  private Unpacking() {}

  /** Takes off every layer of compression. */
  static PeekStream decompress(PeekStream stream, String name) throws IOException {
    PeekStream content = stream;
    for (int depth = 0; depth <= MAX_NESTING; depth++) {
      InputStream inner = layer(content);
      if (inner == null) {
        return content;
      }
      content = new PeekStream(inner);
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
    boolean rare = stream.has(0, "\037\235") || isBzip2(stream) || isUtf16(stream);
    return rare ? Library.layer(stream) : null;
  }

  private static boolean isBzip2(PeekStream stream) {
    return stream.has(0, "BZh") && stream.has(4, "1AY&SY");
  }

  /**
   * Windows PowerShell writes redirected text as UTF-16. A RINEX file starts with blanks or "3.0 ".
   */
  private static boolean isUtf16(PeekStream stream) {
    return (stream.has(0, "\377\376") && stream.has(9, "\0 \0"))
        || (stream.has(0, "\376\377") && stream.has(8, "\0 \0"));
  }

  static boolean isArchive(PeekStream stream) {
    return isZip(stream) || stream.has(TAR_MAGIC_OFFSET, "ustar");
  }

  private static boolean isZip(PeekStream stream) {
    return stream.has(0, "PK\3\4") || stream.has(0, "PK\5\6");
  }

  /** The name of a packing that is recognised but not read. */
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
  static final class Library {
    private Library() {}

    private static InputStream layer(PeekStream stream) throws IOException {
      if (isUtf16(stream)) {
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

    static ArchiveInputStream<?> archive(PeekStream stream) {
      return isZip(stream)
          ? new ZipArchiveInputStream(stream, "UTF-8", true, true)
          : new TarArchiveInputStream(stream, "UTF-8");
    }
  }
}
