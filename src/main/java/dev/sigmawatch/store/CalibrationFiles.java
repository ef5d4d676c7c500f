package dev.sigmawatch.store;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a station that calibrates itself. Each is replaced in one step, and every method
 * that reads or writes blocks on the disk. What it has learned so far is kept as
 *
 * <pre>"SIGMAWATCH-LEARNING\n" | version, 32 bits | body | CRC-32 of all before it</pre>
 */
public final class CalibrationFiles {
  private static final byte[] MAGIC = "SIGMAWATCH-LEARNING\n".getBytes(StandardCharsets.US_ASCII);

  private final StateFolder folder;
  private final Path station;

  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content {
    void write(DataOutput out) throws IOException;
  }

  /** Reads the body of what was learned. */
  @FunctionalInterface
  public interface Parser<T> {
    T read(DataInput in, int version) throws IOException;
  }

  CalibrationFiles(StateFolder folder, String stationId) {
    this.folder = folder;
    station = folder.station(stationId);
  }

  /** The model that the station adopted. */
  public Path model() {
    return station.resolve("model.yaml");
  }

  /** A better model than the one in force. */
  public Path offer() {
    return station.resolve("offered-model.yaml");
  }

  public Path learning() {
    return station.resolve("learning.bin");
  }

  public void writeText(Path file, String text) throws IOException {
    replace(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)), false);
  }

  public void writeLearning(int version, Content body) throws IOException {
    replace(
        learning(),
        out -> {
          out.write(MAGIC);
          out.writeInt(version);
          body.write(out);
        },
        true);
  }

  private void replace(Path file, Content content, boolean checked) throws IOException {
    folder.lock();
    Disk.createFolderOf(file);
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    try (FileChannel channel =
        FileChannel.open(
            draft,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING)) {
      CheckedOutputStream sum =
          new CheckedOutputStream(Channels.newOutputStream(channel), new CRC32());
      DataOutputStream out = new DataOutputStream(new BufferedOutputStream(sum));
      content.write(out);
      out.flush();
      if (checked) {
        out.writeInt((int) sum.getChecksum().getValue());
        out.flush();
      }
      channel.force(true);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    Disk.syncFolderOf(file);
  }

  /** Null if there is no such file. A damaged one fails, and a later version is refused. */
  public <T> @Nullable T readLearning(int knownVersion, Parser<T> parser) throws IOException {
    if (!Disk.holdsFile(learning())) {
      return null;
    }
    requireWhole();
    try (DataInputStream in = open()) {
      if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
        throw new IOException("it is another kind of file");
      }
      int version = in.readInt();
      Disk.requireKnownVersion(learning(), version, knownVersion);
      return parser.read(in, version);
    }
  }

  /** Checked before anything is parsed, so that a damaged count cannot fill the memory. */
  private void requireWhole() throws IOException {
    long length = Files.size(learning()) - Integer.BYTES;
    try (DataInputStream in = open()) {
      CheckedInputStream sum = new CheckedInputStream(in, new CRC32());
      if (length < MAGIC.length
          || sum.skip(length) != length
          || in.readInt() != (int) sum.getChecksum().getValue()) {
        throw new IOException("it is damaged");
      }
    }
  }

  private DataInputStream open() throws IOException {
    return new DataInputStream(new BufferedInputStream(Files.newInputStream(learning())));
  }
}
