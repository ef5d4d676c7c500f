package dev.sigmawatch.source.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** Loads jSerialComm's native part on first use, and keeps it loaded while ports are open. */
final class NativeLibrary {
  /** The properties that name where the library unpacks: the second if the first cannot run it. */
  private static final List<String> PLACES = List.of("java.io.tmpdir", "user.home");

  /** A path under which no file can be read or created. */
  private static final String NO_FOLDER = "/dev/null";

  /** Has one party for each open port, and one for the shutdown hook. */
  static final Phaser OPEN_PORTS = new Phaser(1);

  private static boolean loaded;
  private static volatile boolean stopping;

  private NativeLibrary() {}

  /** Whether the process is ending, so that ports must be closed and left closed. */
  static boolean isStopping() {
    return stopping;
  }

  static synchronized void load() throws PortFailure {
    if (loaded) {
      return;
    }
    try {
      loadThroughPrivateFolders();
      loaded = true;
    } catch (LinkageError e) {
      throw PortFailure.noNativeLibrary();
    }
  }

  /**
   * By default, the library runs whatever it finds under a fixed name in the temporary or the home
   * folder, makes its folder there writable by all, and follows symbolic links when it deletes old
   * files. It has no setting for another folder.
   */
  private static void loadThroughPrivateFolders() {
    Map<String, String> originals = new HashMap<>();
    List<Path> folders = new ArrayList<>();
    try {
      for (String place : PLACES) {
        String original = System.getProperty(place);
        originals.put(place, original);
        try {
          Path folder = Files.createTempDirectory(Path.of(original), ".sigmawatch-serial");
          folders.add(folder);
          System.setProperty(place, folder.toString());
        } catch (IOException | InvalidPathException unwritable) {
          System.setProperty(place, NO_FOLDER);
        }
      }
      SerialPort.addShutdownHook(new Thread(NativeLibrary::awaitClosedPorts, "serial-shutdown"));
    } finally {
      originals.forEach(System::setProperty);
      folders.forEach(NativeLibrary::delete);
    }
  }

  private static void delete(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException | UncheckedIOException e) {
      folder.toFile().deleteOnExit();
    }
  }

  /**
   * Waits up to 1 s for the readers to close their ports. The library's own shutdown hook would
   * close them during a read, which would be reported as a fault.
   */
  private static void awaitClosedPorts() {
    stopping = true;
    try {
      OPEN_PORTS.awaitAdvanceInterruptibly(OPEN_PORTS.arrive(), 1, TimeUnit.SECONDS);
    } catch (InterruptedException | TimeoutException e) {
      Thread.currentThread().interrupt();
    }
  }
}
