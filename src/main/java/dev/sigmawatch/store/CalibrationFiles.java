package dev.sigmawatch.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * The files of a station that calibrates itself. Every method that reads or writes blocks on the
 * disk. The learning file grows by one segment at each save:
 *
 * <pre>
 * "SIGMAWATCH-LEARNING\n" | version | segment | segment | ...
 * segment: length | body | CRC-32 of the body                   all numbers of 32 bits
 * </pre>
 *
 * <p>Version 1 has one body without a length, and its CRC covers the header too. docs/files.md
 * gives the layout of a body.
 */
public final class CalibrationFiles {
  private static final byte[] MAGIC = "SIGMAWATCH-LEARNING\n".getBytes(StandardCharsets.US_ASCII);
  private static final int HEADER_BYTES = MAGIC.length + Integer.BYTES;
  private static final int FRAME_BYTES = 2 * Integer.BYTES;

  /** More than a whole round in one segment. A damaged length must not fill the memory. */
  private static final int LARGEST_BODY_BYTES = 64 << 20;

  private final StateFolder folder;
  private final Path station;

  /** Takes the body of each segment in turn. */
  @FunctionalInterface
  public interface SegmentReader {
    void read(byte[] body, int version) throws IOException;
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

  /** Renames the offer to the station's model, in one step that keeps its owner. */
  public void moveOfferToModel() throws IOException {
    Files.move(offer(), model(), StandardCopyOption.ATOMIC_MOVE);
    Disk.syncFolderOf(model());
  }

  /** Replaces the file in one step. */
  public void writeText(Path file, String text) throws IOException {
    replace(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Writes a segment after the learning file's first {@code length} bytes, and returns the new
   * length. A length of 0 replaces the file.
   */
  public long appendLearning(long length, int version, byte[] body) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate((length == 0 ? HEADER_BYTES : 0) + FRAME_BYTES + body.length);
    if (length == 0) {
      bytes.put(MAGIC).putInt(version);
    }
    bytes.putInt(body.length).put(body).putInt(crc(body));
    if (length == 0) {
      replace(learning(), bytes.array());
    } else {
      folder.lock();
      write(learning(), length, bytes.array());
    }
    return length + bytes.capacity();
  }

  /** Whether the learning file has lost some of its first bytes, as when it was deleted. */
  public boolean isLearningShorterThan(long length) throws IOException {
    return length > (Disk.holdsFile(learning()) ? Files.size(learning()) : 0);
  }

  private void replace(Path file, byte[] content) throws IOException {
    folder.lock();
    Disk.createFolderOf(file);
    Disk.replace(file, out -> out.write(content));
  }

  private static void write(Path file, long position, byte[] content) throws IOException {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      channel.truncate(position).position(position);
      ByteBuffer rest = ByteBuffer.wrap(content);
      while (rest.hasRemaining()) {
        channel.write(rest);
      }
      channel.force(true);
    }
  }

  /**
   * Reads the learning file, if there is one. A last segment that a crash left incomplete is
   * ignored. Other damage fails, and a later version is refused.
   *
   * @return the length at which to append; 0 if there is no file, or one of version 1
   */
  public long readLearning(int knownVersion, SegmentReader reader) throws IOException {
    if (!Disk.holdsFile(learning())) {
      return 0;
    }
    long size = Files.size(learning());
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(learning())))) {
      byte[] header = in.readNBytes(HEADER_BYTES);
      requireIntact(
          size >= HEADER_BYTES + FRAME_BYTES
              && Arrays.equals(header, 0, MAGIC.length, MAGIC, 0, MAGIC.length));
      int version = ByteBuffer.wrap(header).getInt(MAGIC.length);
      requireIntact(version > 0 && version <= Byte.MAX_VALUE);
      Disk.requireKnownVersion(learning(), version, knownVersion);
      if (version == 1) {
        requireIntact(size <= LARGEST_BODY_BYTES);
        byte[] body = in.readNBytes((int) size - HEADER_BYTES - Integer.BYTES);
        requireIntact(in.readInt() == crc(header, body));
        reader.read(body, version);
        return 0;
      }
      long length = HEADER_BYTES;
      while (size - length > FRAME_BYTES) {
        int bodyBytes = in.readInt();
        long end = length + FRAME_BYTES + bodyBytes;
        if (bodyBytes <= 0 || bodyBytes > LARGEST_BODY_BYTES || end > size) {
          break;
        }
        byte[] body = in.readNBytes(bodyBytes);
        if (in.readInt() != crc(body)) {
          requireIntact(end == size);
          break;
        }
        reader.read(body, version);
        length = end;
      }
      // The first segment is written in one step, so no crash can cut it short.
      requireIntact(length > HEADER_BYTES);
      return length;
    }
  }

  private static void requireIntact(boolean intact) throws IOException {
    if (!intact) {
      throw new IOException("it is damaged");
    }
  }

  private static int crc(byte[]... parts) {
    CRC32 sum = new CRC32();
    Arrays.stream(parts).forEach(sum::update);
    return (int) sum.getValue();
  }
}
