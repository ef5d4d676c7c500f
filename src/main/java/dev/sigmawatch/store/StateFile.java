package dev.sigmawatch.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A station's saved state on disk. Every version has this frame:
 *
 * <pre>"SIGMAWATCH-STATE\n" | version, 32 bits | body | CRC-32 of all before it</pre>
 */
record StateFile(Path path) {
  static final int VERSION = 3;

  private static final byte[] MAGIC = "SIGMAWATCH-STATE\n".getBytes(StandardCharsets.US_ASCII);

  /** Ten times what an orbit for every possible satellite takes. */
  private static final int MAX_BYTES = 1 << 20;

  /** Empty if there is no file, and null if it is damaged. A later version is refused. */
  @Nullable Snapshot read() throws IOException {
    if (!Disk.holdsFile(path)) {
      return Snapshot.EMPTY;
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(path)) {
      bytes = in.readNBytes(MAX_BYTES);
    }
    int end = bytes.length - Integer.BYTES;
    if (end < MAGIC.length
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
        || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
      return null;
    }
    DataInputStream in =
        new DataInputStream(new ByteArrayInputStream(bytes, MAGIC.length, end - MAGIC.length));
    try {
      int version = in.readInt();
      Disk.requireKnownVersion(path, version, VERSION);
      return StateCodec.read(version, in);
    } catch (IOException | IllegalArgumentException e) {
      return null;
    }
  }

  /** Replaces the file in one step: a crash leaves the old state or the new. */
  void write(Snapshot snapshot) throws IOException {
    Path draft = path.resolveSibling(path.getFileName() + ".new");
    try (FileChannel file =
        FileChannel.open(
            draft,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING)) {
      Channels.newOutputStream(file).write(encode(snapshot, VERSION));
      file.force(true);
    }
    Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    Disk.syncFolderOf(path);
  }

  static byte[] encode(Snapshot snapshot, int version) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.write(MAGIC);
    out.writeInt(version);
    StateCodec.write(snapshot, out);
    out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    return bytes.toByteArray();
  }

  /** A name that no earlier damaged file has. */
  Path placeForDamaged() {
    for (int number = 1; ; number++) {
      Path place = path.resolveSibling(path.getFileName() + ".damaged-" + number);
      if (!Files.exists(place)) {
        return place;
      }
    }
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
