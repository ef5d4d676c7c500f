package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;

/**
 * Lists the files behind a path. An archive's members go to temporary files, still compressed, so
 * that they can be read in any order; their names are never used as paths.
 */
final class InputFiles {
  static final int MAX_FILES = 100_000;

  /** RINEX text packs about 4 to 1, and 20 to 1 at best. */
  private static final int MAX_EXPANSION = 100;

  private static final long FREE_EXPANSION_BYTES = 64L << 20;

  private final TemporaryFiles temporary;
  private final Consumer<Notice> notices;
  private final Set<Path> visited = new HashSet<>();
  private List<InputFile> parts = new ArrayList<>();
  private final List<Path> files = new ArrayList<>();
  private int fileCount;
  private long packedBytes;
  private long unpackedBytes;

  InputFiles(TemporaryFiles temporary, Consumer<Notice> notices) {
    this.temporary = temporary;
    this.notices = notices;
  }

  /** The user's files met so far, archives among them. */
  List<Path> files() {
    return files;
  }

  static boolean isPipe(Path path) {
    return isStandardInput(path)
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  private static boolean isStandardInput(Path path) {
    return path.toString().equals("-");
  }

  /**
   * The files, in the order of their names.
   *
   * @param spool whether a pipe must be kept, to be read more than once
   */
  List<InputFile> list(Path path, boolean spool) {
    parts = new ArrayList<>();
    visited.clear();
    String name = isStandardInput(path) ? "standard input" : path.toString();
    try {
      if (isPipe(path)) {
        addPipe(
            name,
            new PeekStream(isStandardInput(path) ? System.in : new FileInputStream(path.toFile())),
            spool);
      } else {
        addPath(path, true);
      }
    } catch (IOException e) {
      throw BadInputException.cannot("read", name, e);
    }
    return parts;
  }

  private void addPipe(String name, PeekStream stream, boolean spool) throws IOException {
    PeekStream content = spool ? stream : Unpacking.decompress(stream, name);
    if (!spool && !Unpacking.isArchive(content)) {
      parts.add(new InputFile.Pipe(name, content));
      return;
    }
    Path file = temporary.newFile();
    TemporaryFiles.copy(content, file, count -> packedBytes += count);
    addFile(new InputFile.OnDisk(name, true, Files.size(file), file), 0);
  }

  private void addPath(Path path, boolean named) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (attributes.isRegularFile()) {
      packedBytes += attributes.size();
      files.add(path);
      addFile(new InputFile.OnDisk(path.toString(), named, attributes.size(), path), 0);
    } else if (attributes.isDirectory() && visited.add(path.toRealPath())) {
      List<Path> children = new ArrayList<>();
      try (DirectoryStream<Path> listing = Files.newDirectoryStream(path)) {
        listing.forEach(children::add);
      }
      children.removeIf(child -> isHidden(child.getFileName().toString()));
      children.sort(null);
      for (Path child : children) {
        try {
          addPath(child, false);
        } catch (IOException e) {
          notices.accept(
              Notice.warning(
                  "unreadable:" + child,
                  Text.printable("skipped " + child + ": " + Text.cause(e))));
        }
      }
    }
  }

  /** Dot-files, and the resource forks that macOS puts into a zip file. */
  private static boolean isHidden(String name) {
    return name.matches("(?s)(.*/)?(\\.[^./]|__MACOSX).*");
  }

  private void addFile(InputFile.OnDisk part, int depth) throws IOException {
    if (++fileCount > MAX_FILES) {
      throw new BadInputException(
          "there are more than " + MAX_FILES + " files at " + part.name() + "; name fewer");
    }
    try (PeekStream stored = new PeekStream(Files.newInputStream(part.path()))) {
      try (PeekStream content = Unpacking.decompress(stored, part.name())) {
        if (!Unpacking.isArchive(content)) {
          parts.add(part);
        } else if (depth < Unpacking.MAX_NESTING) {
          addMembers(part.name(), content, depth);
        } else {
          throw Unpacking.tooDeep(part.name());
        }
      } catch (IOException damagedCompression) {
        // Reading it fails again, at a place that can say so.
        parts.add(part);
      }
    }
  }

  private void addMembers(String name, PeekStream content, int depth) throws IOException {
    List<InputFile.OnDisk> members = new ArrayList<>();
    try (ArchiveInputStream<?> archive = Unpacking.Library.archive(content)) {
      for (ArchiveEntry entry = archive.getNextEntry();
          entry != null && members.size() <= MAX_FILES;
          entry = archive.getNextEntry()) {
        if (!entry.isDirectory() && !isHidden(entry.getName())) {
          Path file = temporary.newFile();
          try {
            TemporaryFiles.copy(archive, file, count -> countUnpacked(name, count));
          } finally {
            members.add(
                new InputFile.OnDisk(
                    entry.getName() + " in " + name, false, Files.size(file), file));
          }
        }
      }
    } catch (IOException | IllegalArgumentException damage) {
      notices.accept(InputFileReader.endsEarly(name, damage));
    }
    members.sort((first, second) -> first.name().compareTo(second.name()));
    for (InputFile.OnDisk member : members) {
      addFile(member, depth + 1);
    }
  }

  private void countUnpacked(String name, long count) {
    unpackedBytes += count;
    if (unpackedBytes > FREE_EXPANSION_BYTES + MAX_EXPANSION * packedBytes) {
      throw new BadInputException(
          name
              + " unpacks to more than "
              + MAX_EXPANSION
              + " times its size, which no recording does");
    }
  }
}
