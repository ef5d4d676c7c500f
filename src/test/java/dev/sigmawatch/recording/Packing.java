package dev.sigmawatch.recording;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;

/** Wraps bytes as people's tools do. */
final class Packing {
  private Packing() {}

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  static byte[] join(byte[]... pieces) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (byte[] piece : pieces) {
      joined.writeBytes(piece);
    }
    return joined.toByteArray();
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream stream = new GZIPOutputStream(packed)) {
      stream.write(content);
    }
    return packed.toByteArray();
  }

  static byte[] bzip2(byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream stream = new BZip2CompressorOutputStream(packed, 1)) {
      stream.write(content);
    }
    return packed.toByteArray();
  }

  /** The members are named so that a careless reader would write outside its folder. */
  static byte[] zip(byte[]... members) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream stream = new ZipOutputStream(packed)) {
      for (int i = 0; i < members.length; i++) {
        stream.putNextEntry(new ZipEntry("../member" + i));
        stream.write(members[i]);
      }
    }
    return packed.toByteArray();
  }

  static byte[] tar(byte[]... members) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (TarArchiveOutputStream stream = new TarArchiveOutputStream(packed)) {
      for (int i = 0; i < members.length; i++) {
        TarArchiveEntry entry = new TarArchiveEntry("./member" + i);
        entry.setSize(members[i].length);
        stream.putArchiveEntry(entry);
        stream.write(members[i]);
        stream.closeArchiveEntry();
      }
    }
    return packed.toByteArray();
  }

  /** The .Z format of compress: LZW, for content that cannot fill a table of 16-bit codes. */
  static byte[] compress(byte[] content) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    packed.writeBytes(new byte[] {0x1F, (byte) 0x9D, (byte) 0x90});
    Map<String, Integer> table = new HashMap<>();
    String text = new String(content, StandardCharsets.ISO_8859_1);
    long pending = 0;
    int pendingBits = 0;
    for (int from = 0, next = 257; from < text.length(); next++) {
      int to = from + 1;
      while (to < text.length() && table.containsKey(text.substring(from, to + 1))) {
        to++;
      }
      long code = table.getOrDefault(text.substring(from, to), (int) text.charAt(from));
      pending |= code << pendingBits;
      pendingBits += Math.max(9, 32 - Integer.numberOfLeadingZeros(next - 1));
      for (; pendingBits >= 8; pendingBits -= 8, pending >>= 8) {
        packed.write((int) pending);
      }
      table.putIfAbsent(text.substring(from, Math.min(to + 1, text.length())), next);
      from = to;
    }
    packed.write((int) pending);
    return packed.toByteArray();
  }
}
