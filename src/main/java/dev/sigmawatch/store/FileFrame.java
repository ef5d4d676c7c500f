package dev.sigmawatch.store;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The frame that every version of every binary file in the state folder has:
 *
 * <pre>"SIGMAWATCH-" kind "\n" | version, 32 bits | body | CRC-32 of all before it</pre>
 */
record FileFrame(String kind) {
  private byte[] magic() {
    return ("SIGMAWATCH-" + kind + "\n").getBytes(StandardCharsets.US_ASCII);
  }

  /** A whole file with this body. */
  Disk.Content around(int version, Disk.Content body) {
    return file -> {
      CheckedOutputStream sum = new CheckedOutputStream(file, new CRC32());
      DataOutputStream out = new DataOutputStream(new BufferedOutputStream(sum));
      out.write(magic());
      out.writeInt(version);
      body.write(out);
      out.flush();
      file.writeInt((int) sum.getChecksum().getValue());
    };
  }

  byte[] encode(int version, Disk.Content body) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    around(version, body).write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  /**
   * Checks a file before anything is parsed, so that a damaged count cannot fill the memory.
   *
   * @param maxBytes what lies beyond is ignored
   * @return the file from its version on, for the caller to close; null if it is damaged
   */
  @Nullable DataInputStream open(Path file, long maxBytes) throws IOException {
    // One channel serves both passes, so that both read the same file if it is replaced meanwhile.
    FileChannel channel = FileChannel.open(file);
    boolean intact = false;
    try {
      intact = isIntact(streamOf(channel), Math.min(channel.size(), maxBytes));
      return intact ? streamOf(channel.position(magic().length)) : null;
    } finally {
      if (!intact) {
        channel.close();
      }
    }
  }

  private boolean isIntact(DataInputStream in, long fileBytes) throws IOException {
    byte[] magic = magic();
    long versionAndBody = fileBytes - magic.length - Integer.BYTES;
    CheckedInputStream sum = new CheckedInputStream(in, new CRC32());
    return versionAndBody >= Integer.BYTES
        && Arrays.equals(sum.readNBytes(magic.length), magic)
        && sum.skip(versionAndBody) == versionAndBody
        && in.readInt() == (int) sum.getChecksum().getValue();
  }

  private static DataInputStream streamOf(FileChannel channel) {
    return new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
  }
}
