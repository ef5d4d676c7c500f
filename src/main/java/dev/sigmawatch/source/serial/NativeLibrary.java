package dev.sigmawatch.source.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** Loads jSerialComm's native part on first use, and keeps it loaded while ports are open. */
final class NativeLibrary {
  private static final String TEMPORARY_FOLDER = "java.io.tmpdir";

  /** A party for each open port, and one for the end of the process. */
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
      loadThroughPrivateFolder();
      loaded = true;
    } catch (LinkageError e) {
      throw PortFailure.noNativeLibrary();
    }
  }

  /**
   * Left alone, the library runs whatever it finds under a fixed name in the shared temporary
   * folder, and follows links when it tidies up there. It has no setting for another folder.
   */
  private static void loadThroughPrivateFolder() {
    String shared = System.getProperty(TEMPORARY_FOLDER);
    Path folder;
    try {
      folder = Files.createTempDirectory("sigmawatch-serial");
    } catch (IOException readOnly) {
      initialise();
      return;
    }
    System.setProperty(TEMPORARY_FOLDER, folder.toString());
    try {
      initialise();
    } finally {
      System.setProperty(TEMPORARY_FOLDER, shared);
      delete(folder);
    }
  }

  private static void initialise() {
    SerialPort.addShutdownHook(new Thread(NativeLibrary::awaitClosedPorts, "serial-shutdown"));
  }

  private static void delete(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException | UncheckedIOException e) {
      folder.toFile().deleteOnExit();
    }
  }

  /** The library's own hook would close the ports under their readers, which looks like a fault. */
  private static void awaitClosedPorts() {
    stopping = true;
    try {
      OPEN_PORTS.awaitAdvanceInterruptibly(OPEN_PORTS.arrive(), 1, TimeUnit.SECONDS);
    } catch (InterruptedException | TimeoutException e) {
      Thread.currentThread().interrupt();
    }
  }
}
