package dev.sigmawatch.store;

import java.io.IOException;

/** Makes state files of any version. */
final class StateFiles {
  private StateFiles() {}

  static byte[] encode(StateFile.Snapshot snapshot, int version) throws IOException {
    return new FileFrame("STATE").encode(version, out -> StateCodec.write(snapshot, out));
  }
}
