package dev.sigmawatch.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileOwnerAttributeView;
import org.jspecify.annotations.Nullable;

/**
 * Records the last entry that a station's journal and saved state must contain, so that an entry
 * lost from both is detected. It is one sector, rewritten in place, which a full disk still allows.
 */
record HeadFile(Path path) {
  private static final int VERSION = 1;
  private static final int BYTES = 512;

  private static final FileFrame FRAME = new FileFrame("HEAD");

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
    try (DataInputStream in = Files.size(path) < BYTES ? null : FRAME.open(path, BYTES)) {
      if (in == null) {
        return null;
      }
      Disk.requireKnownVersion(path, in.readInt(), VERSION);
      long token = in.readLong();
      JournalPosition last = new JournalPosition(in.readLong(), in.readLong(), in.readInt());
      return new Head(in.readUTF(), token, last);
    }
  }

  /** A new file is always synced, and appears whole or not at all. */
  void write(Head head, boolean sync) throws IOException {
    byte[] bytes = FRAME.encode(VERSION, out -> writeBody(head, out));
    if (!Files.isWritable(path)) {
      Disk.createFolderOf(path);
      Disk.replace(path, out -> out.write(bytes));
      return;
    }
    try (FileChannel file =
        FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      Channels.newOutputStream(file).write(bytes);
      if (sync) {
        file.force(true);
      }
    }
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

  private static void writeBody(Head head, DataOutputStream out) throws IOException {
    out.writeLong(head.token());
    out.writeLong(head.last().sequence());
    out.writeLong(head.last().loggedMillis());
    out.writeInt(head.last().checksum());
    out.writeUTF(head.stationId());
    // Zeros fill the sector up to the checksum.
    out.write(new byte[BYTES - Integer.BYTES - out.size()]);
  }
}
