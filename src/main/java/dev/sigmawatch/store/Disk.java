package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;

/** File operations that the journal and the saved state share. */
final class Disk {
  private Disk() {}

  /** False if there is no such regular file. Fails if that cannot be told. */
  static boolean holdsFile(Path file) throws IOException {
    try {
      return Files.readAttributes(file, BasicFileAttributes.class).isRegularFile();
    } catch (NoSuchFileException e) {
      return false;
    } catch (IOException e) {
      Path above = folderOf(file);
      while (!Files.exists(above)) {
        above = folderOf(above);
      }
      // A file in place of a folder hides nothing.
      if (Files.isDirectory(above)) {
        throw e;
      }
      return false;
    }
  }

  /** Refuses a path that leads through a link to nothing, as when a disk is not mounted. */
  static void requireNoDanglingLink(Path file) {
    for (Path part = file.toAbsolutePath(); part != null; part = part.getParent()) {
      if (Files.isSymbolicLink(part) && Files.notExists(part)) {
        throw new BadInputException(
            part
                + " is a link to something that is not there, and which may hold latched alarms; mount or restore it, or remove the link to start afresh");
      }
    }
  }

  static Path folderOf(Path file) {
    Path parent = file.toAbsolutePath().getParent();
    return parent == null ? file : parent;
  }

  static void createFolderOf(Path file) throws IOException {
    Path folder = folderOf(file);
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (FileAlreadyExistsException e) {
      throw new IOException(e.getFile() + " is not a folder", e);
    }
  }

  /** A new or renamed file survives a power cut only once its folder is synced. */
  static void syncFolderOf(Path file) throws IOException {
    try (FileChannel folder = FileChannel.open(folderOf(file), StandardOpenOption.READ)) {
      folder.force(true);
    }
  }

  static String cannotWrite(Path file, Exception cause) {
    return "cannot write " + file + ": " + Text.cause(cause);
  }

  static void requireKnownVersion(Path file, int found, int known) {
    if (found > known) {
      throw new BadInputException(
          Text.format(
              "%s has format version %d, and this release reads up to %d; run the newer release, or use another state folder",
              file, found, known));
    }
  }
}
