package dev.sigmawatch.store;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.CRC32;

/**
 * Shows in Linux's process table which state folder a daemon runs on: the daemon keeps an idle
 * thread that is named after the folder. That needs no disk, and ends with the process. Other
 * systems show no marks, and rely on the folder's lock alone.
 *
 * <p>A mark may be hidden by a container's boundary, where the lock alone applies too.
 */
public final class DaemonMark implements AutoCloseable {
  private static final Path PROCESSES = Path.of("/proc");

  private final Scheduler thread;

  /**
   * A process that has a folder's mark. Any user's process can set it, so it proves no permission.
   */
  public record Bearer(String pid, String user) {

    @Override
    public String toString() {
      return "process " + pid + " of user " + user;
    }
  }

  /** Other processes see the mark once this returns. */
  DaemonMark(Path folder) {
    thread = HostClock.SYSTEM.newScheduler(threadName(folder));
    CompletableFuture.runAsync(() -> {}, thread).join();
  }

  /** The other processes that bear the folder's mark, of those that this one may see. */
  public static List<Bearer> bearers(Path folder) {
    String name = threadName(folder);
    String self = Long.toString(ProcessHandle.current().pid());
    List<Bearer> found = new ArrayList<>();
    for (String pid : namesIn(PROCESSES)) {
      Path process = PROCESSES.resolve(pid);
      try {
        if (Character.isDigit(pid.charAt(0)) && !pid.equals(self) && hasThread(process, name)) {
          found.add(new Bearer(pid, Files.getOwner(process).getName()));
        }
      } catch (IOException ended) {
        // The process has ended meanwhile.
      }
    }
    return found;
  }

  private static boolean hasThread(Path process, String name) {
    Path threads = process.resolve("task");
    List<String> ids = namesIn(threads);
    if (ids.size() == 1) {
      // Most processes, and never Java. Skipping them keeps the commands quick.
      return false;
    }
    for (String id : ids) {
      try {
        Path nameFile = threads.resolve(id).resolve("comm");
        if (Files.readString(nameFile, StandardCharsets.ISO_8859_1).strip().equals(name)) {
          return true;
        }
      } catch (IOException ended) {
        // The thread has ended meanwhile.
      }
    }
    return false;
  }

  /** Empty if the folder cannot be listed, which {@link File#list} reports as null. */
  private static List<String> namesIn(Path folder) {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : List.of(names);
  }

  /** Linux keeps 15 characters of a thread's name. */
  private static String threadName(Path folder) {
    CRC32 hash = new CRC32();
    hash.update(identity(folder).getBytes(StandardCharsets.UTF_8));
    return "sw-" + Long.toHexString(hash.getValue());
  }

  /** The root folder's inode is part of it, since containers use one path for different folders. */
  private static String identity(Path folder) {
    Path absolute = folder.toAbsolutePath();
    Path existing = nearestExisting(absolute);
    try {
      Object root = Files.readAttributes(Path.of("/"), BasicFileAttributes.class).fileKey();
      return root + " " + existing.toRealPath().resolve(existing.relativize(absolute)).normalize();
    } catch (IOException removedMeanwhile) {
      return Files.exists(existing) ? absolute.toString() : identity(folder);
    }
  }

  private static Path nearestExisting(Path absolute) {
    Path parent = absolute.getParent();
    return parent == null || Files.exists(absolute) ? absolute : nearestExisting(parent);
  }

  @Override
  public void close() {
    thread.close(Duration.ZERO);
  }
}
