package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The layout of the state folder, and the lock that the system drops when its process dies. */
final class StateFolder implements AutoCloseable {
  /** Another process holds the lock. */
  static final class InUseException extends IOException {
    private static final long serialVersionUID = 1L;

    InUseException() {
      super("another sigmawatch is using the state folder");
    }
  }

  private final Path path;
  private final Path lockFile;
  private volatile @Nullable FileChannel locked;

  StateFolder(Path path) {
    this.path = path;
    this.lockFile = path.resolve("lock");
  }

  /** Refuses a folder that no daemon has used. */
  static StateFolder withStations(Path path) {
    StateFolder folder = new StateFolder(path);
    if (folder.stationIds().isEmpty()) {
      throw new BadInputException(
          path
              + " holds no station's state; give the daemon's --config or --state-dir"
              + " (under systemd, --state-dir /var/lib/sigmawatch)");
    }
    return folder;
  }

  Path station(String id) {
    return path.resolve("stations").resolve(id);
  }

  boolean canList() {
    return Files.isDirectory(path.resolve("stations"))
        && Files.isReadable(path.resolve("stations"));
  }

  List<String> stationIds() {
    if (Files.notExists(path.resolve("stations"))) {
      return List.of();
    }
    try (Stream<Path> folders = Files.list(path.resolve("stations"))) {
      return folders
          .filter(folder -> Files.isDirectory(folder) || Files.isSymbolicLink(folder))
          .map(folder -> folder.getFileName().toString())
          .sorted()
          .toList();
    } catch (IOException e) {
      throw BadInputException.cannot("read the state folder", path, e);
    }
  }

  /** Precedes every write: the folder may have been unwritable at first, or deleted since. */
  void lock() throws IOException {
    if (!isLocked()) {
      lockAfresh();
    }
  }

  boolean isLocked() {
    return locked != null && Files.exists(lockFile);
  }

  private synchronized void lockAfresh() throws IOException {
    if (isLocked()) {
      return;
    }
    close();
    Disk.createFolderOf(lockFile);
    FileChannel channel;
    try {
      channel = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException cannotWrite) {
      // Someone who may write could be using it, which a shared lock shows.
      if (Files.isRegularFile(lockFile) && Files.isReadable(lockFile)) {
        acquire(FileChannel.open(lockFile, StandardOpenOption.READ), true).close();
      }
      throw cannotWrite;
    }
    locked = acquire(channel, false);
  }

  private static FileChannel acquire(FileChannel channel, boolean shared) throws IOException {
    try {
      if (channel.tryLock(0, Long.MAX_VALUE, shared) == null) {
        throw new InUseException();
      }
      return channel;
    } catch (IOException | OverlappingFileLockException e) {
      channel.close();
      throw e instanceof IOException failure ? failure : new InUseException();
    }
  }

  @Override
  public void close() throws IOException {
    FileChannel channel = locked;
    locked = null;
    if (channel != null) {
      channel.close();
    }
  }
}
