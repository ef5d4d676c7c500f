package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The layout of the state folder, and the lock that the system drops when its process dies. */
final class StateFolder implements AutoCloseable {
  /** Another process holds the lock. */
  static final class InUseException extends IOException {
    private static final long serialVersionUID = 1L;

    /** The process, where it is known, for a sentence such as "stop it". */
    final String holder;

    InUseException() {
      super("another sigmawatch is using the state folder");
      holder = "it";
    }

    InUseException(DaemonMark.Bearer daemon) {
      super(daemon + " is using the state folder");
      holder = daemon.toString();
    }
  }

  /** The file key tells the locked file from a later one of the same name. */
  private record Lock(FileChannel channel, @Nullable Object fileKey) {}

  private final Path path;
  private final Path lockFile;
  private volatile @Nullable Lock locked;
  private volatile @Nullable DaemonMark mark;
  private volatile Runnable onLoss = () -> {};
  private boolean takenByAnother;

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

  Path path() {
    return path;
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

  /**
   * Marks this process as the folder's daemon, and locks the folder. The mark stays if the folder
   * cannot be written.
   */
  void claim() throws IOException {
    // Marked before looking, so that of two daemons that start together at least one sees the
    // other.
    DaemonMark own = new DaemonMark(path);
    try {
      List<DaemonMark.Bearer> others = DaemonMark.bearers(path);
      if (!others.isEmpty()) {
        throw new InUseException(others.get(0));
      }
      lock();
    } catch (InUseException e) {
      own.close();
      throw e;
    } finally {
      mark = own;
    }
  }

  /** Checks the lock each second, and takes it again if it is gone. */
  void watch(DiskThread thread, Runnable whenLost) {
    onLoss = whenLost;
    thread.retry(() -> check(thread));
  }

  private void check(DiskThread thread) {
    try {
      if (locked != null) {
        lock();
      }
    } catch (IOException e) {
      // The writers, restarted by the loss of the lock, report the cause and keep trying.
    }
    thread.retry(() -> check(thread));
  }

  /** Call before every write: the folder may have been unwritable at first, or deleted since. */
  void lock() throws IOException {
    if (!isLocked()) {
      lockAfresh();
    }
  }

  boolean isLocked() {
    Lock lock = locked;
    try {
      return lock != null && Objects.equals(lock.fileKey(), lockFileKey());
    } catch (IOException gone) {
      return false;
    }
  }

  private @Nullable Object lockFileKey() throws IOException {
    return Files.readAttributes(lockFile, BasicFileAttributes.class).fileKey();
  }

  private synchronized void lockAfresh() throws IOException {
    if (isLocked()) {
      return;
    }
    if (takenByAnother) {
      throw new IOException(
          "another process has taken the state folder since this daemon read it; stop that process, note the alarms on this daemon's page, and restart it");
    }
    if (locked != null) {
      unlock();
      onLoss.run();
    }
    try {
      takeLock();
    } catch (InUseException e) {
      // Permanent: both processes would use the same sequence numbers, and undo each other's
      // entries.
      takenByAnother = mark != null;
      throw e;
    }
  }

  private void takeLock() throws IOException {
    Disk.createFolderOf(lockFile);
    FileChannel channel;
    try {
      channel = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException cannotWrite) {
      // A process with write permission may be using the folder. Trying a shared lock detects that.
      if (Files.isRegularFile(lockFile) && Files.isReadable(lockFile)) {
        acquire(FileChannel.open(lockFile, StandardOpenOption.READ), true).close();
      }
      throw cannotWrite;
    }
    try {
      locked = new Lock(acquire(channel, false), lockFileKey());
    } catch (IOException e) {
      channel.close();
      throw e;
    }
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

  private void unlock() throws IOException {
    Lock lock = locked;
    locked = null;
    if (lock != null) {
      lock.channel().close();
    }
  }

  @Override
  public void close() throws IOException {
    DaemonMark own = mark;
    if (own != null) {
      own.close();
    }
    unlock();
  }
}
