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
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Records how far a station's journal and saved state must reach, so that a loss from both shows.
 * It is one sector, rewritten in place, which a full disk still allows.
 */
record HeadFile(Path path) {
  private static final int VERSION = 1;
  private static final int BYTES = 512;
  private static final int CRC_OFFSET = BYTES - Integer.BYTES;
  private static final byte[] MAGIC = "SIGMAWATCH-HEAD\n".getBytes(StandardCharsets.US_ASCII);

  /**
   * The file's content.
   *
   * @param token a random number, which the station's saved state carries too
   */
  record Head(String stationId, long token, JournalPosition last) {
    Head at(JournalPosition position) {
      return new Head(stationId, token, position);
    }
  }

  /** Null if the file is missing or damaged. A later version is refused. */
  @Nullable Head read() throws IOException {
    if (!Disk.holdsFile(path)) {
      return null;
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(path)) {
      bytes = in.readNBytes(BYTES);
    }
    if (bytes.length < BYTES
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
        || ByteBuffer.wrap(bytes).getInt(CRC_OFFSET) != checksum(bytes)) {
      return null;
    }
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    in.skipNBytes(MAGIC.length);
    Disk.requireKnownVersion(path, in.readInt(), VERSION);
    long token = in.readLong();
    JournalPosition last = new JournalPosition(in.readLong(), in.readLong(), in.readInt());
    return new Head(in.readUTF(), token, last);
  }

  /** A new file is always synced, and appears whole or not at all. */
  void write(Head head, boolean sync) throws IOException {
    if (Files.isWritable(path)) {
      writeTo(path, head, sync);
      return;
    }
    Path draft = path.resolveSibling(path.getFileName() + ".new");
    Disk.createFolderOf(draft);
    writeTo(draft, head, true);
    Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Leaves a file that reads as damaged, which takes no room on the disk. */
  void invalidate() throws IOException {
    Files.write(path, new byte[0]);
  }

  /** For root's offline command, whose new file the daemon's user must be able to read. */
  void giveToOwnerOfFolder() throws IOException {
    FileOwnerAttributeView file =
        Files.getFileAttributeView(path, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS);
    if (file.getOwner().getName().equals("root")) {
      file.setOwner(Files.getOwner(Disk.folderOf(path)));
    }
  }

  private static void writeTo(Path target, Head head, boolean sync) throws IOException {
    ByteArrayOutputStream fields = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(fields);
    out.write(MAGIC);
    out.writeInt(VERSION);
    out.writeLong(head.token());
    out.writeLong(head.last().sequence());
    out.writeLong(head.last().loggedMillis());
    out.writeInt(head.last().checksum());
    out.writeUTF(head.stationId());
    byte[] bytes = Arrays.copyOf(fields.toByteArray(), BYTES);
    ByteBuffer.wrap(bytes).putInt(CRC_OFFSET, checksum(bytes));
    try (FileChannel file =
        FileChannel.open(target, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      Channels.newOutputStream(file).write(bytes);
      if (sync) {
        file.force(true);
      }
    }
  }

  private static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, CRC_OFFSET);
    return (int) crc.getValue();
  }
}
