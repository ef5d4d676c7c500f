package dev.sigmawatch.store;

import dev.sigmawatch.clock.HostClock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Opens a stopped daemon's latches under a simulated clock, for the tests of other packages. */
public final class OfflineFolder {
  private OfflineFolder() {}

  /** As {@link StoredStations#open}, which takes the system's clock. */
  public static StoredStations open(Path stateDir, HostClock clock) {
    StateFolder folder = StateFolder.withStations(stateDir);
    try {
      folder.lock();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new StoredStations(stateDir, folder, clock);
  }
}
