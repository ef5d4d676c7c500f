package dev.sigmawatch.store;

import dev.sigmawatch.monitor.status.MonitorState;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A station's saved state on disk. */
record StateFile(Path path) {
  static final int VERSION = 3;

  private static final FileFrame FRAME = new FileFrame("STATE");

  /** Ten times what an orbit for every possible satellite takes. */
  private static final int MAX_BYTES = 1 << 20;

  /** Empty if there is no file, and null if it is damaged. A later version is refused. */
  @Nullable Snapshot read() throws IOException {
    if (!Disk.holdsFile(path)) {
      return Snapshot.EMPTY;
    }
    DataInputStream in = FRAME.open(path, MAX_BYTES);
    if (in == null) {
      return null;
    }
    try (in) {
      int version = in.readInt();
      Disk.requireKnownVersion(path, version, VERSION);
      return StateCodec.read(version, in);
    } catch (IOException | IllegalArgumentException e) {
      return null;
    }
  }

  /** Replaces the file in one step: a crash leaves the old state or the new. */
  void write(Snapshot snapshot) throws IOException {
    Disk.replace(path, FRAME.around(VERSION, out -> StateCodec.write(snapshot, out)));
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

  /**
   * A monitor's state at one moment.
   *
   * @param journalSequence the last journal entry that the state reflects
   * @param token that of the station's {@link HeadFile}
   */
  record Snapshot(MonitorState state, long journalSequence, StandingEntries standing, long token) {
    /** Of a state from before version 3. */
    static final long NO_TOKEN = 0;

    static final Snapshot EMPTY =
        new Snapshot(MonitorState.EMPTY, 0, StandingEntries.NONE, NO_TOKEN);
  }
}
