package dev.sigmawatch.store;

import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The files of a station that calibrates itself. Each is replaced in one step, and every method
 * that reads or writes blocks on the disk.
 */
public final class CalibrationFiles {
  private static final FileFrame LEARNING = new FileFrame("LEARNING");

  private final StateFolder folder;
  private final Path station;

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
    replace(file, Disk.text(text));
  }

  public void writeLearning(int version, Disk.Content body) throws IOException {
    replace(learning(), LEARNING.around(version, body));
  }

  private void replace(Path file, Disk.Content content) throws IOException {
    folder.lock();
    Disk.createFolderOf(file);
    Disk.replace(file, content);
  }

  /** Null if there is no such file. A damaged one fails, and a later version is refused. */
  public <T> @Nullable T readLearning(int knownVersion, Parser<T> parser) throws IOException {
    if (!Disk.holdsFile(learning())) {
      return null;
    }
    try (DataInputStream in = LEARNING.open(learning(), Long.MAX_VALUE)) {
      if (in == null) {
        throw new IOException("it is damaged");
      }
      int version = in.readInt();
      Disk.requireKnownVersion(learning(), version, knownVersion);
      return parser.read(in, version);
    }
  }
}
