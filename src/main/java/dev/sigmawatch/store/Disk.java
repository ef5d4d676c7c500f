package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;

/** File operations of the state folder, and the one way in which a file is replaced safely. */
public final class Disk {
  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content {
    void write(DataOutputStream out) throws IOException;
  }

  private Disk() {}

  /** Replaces a file in one step: a crash or a power cut leaves the old content or the new. */
  static void replace(Path file, Content content) throws IOException {
    replace(file, file.resolveSibling(file.getFileName() + ".new"), true, content);
  }

  /**
   * The same through a given draft file.
   *
   * @param sync false if the new content need not survive a power cut
   */
  static void replace(Path file, Path draft, boolean sync, Content content) throws IOException {
    writeDraft(draft, sync, content);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    if (sync) {
      syncFolderOf(file);
    }
  }

  /** The same for a file that a user named. It keeps its owner and permissions, and links to it. */
  public static void replaceUsersFile(Path file, String text) throws IOException {
    if (!Files.isRegularFile(file)) {
      Files.writeString(file, text);
      return;
    }
    Path target = file.toRealPath();
    Path draft = target.resolveSibling("." + target.getFileName() + ".new");
    // The copy carries the owner and permissions over.
    Files.copy(
        target, draft, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
    replace(target, draft, true, text(text));
  }

  /** The first half of a replacement, for a caller that must rename several files in turn. */
  static void writeDraft(Path draft, boolean sync, Content content) throws IOException {
    try (FileChannel channel =
        FileChannel.open(
            draft,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING)) {
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)));
      content.write(out);
      out.flush();
      if (sync) {
        channel.force(true);
      }
    }
  }

  static Content text(String text) {
    return out -> out.write(text.getBytes(StandardCharsets.UTF_8));
  }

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
      // If a parent is a plain file, the file cannot exist.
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
