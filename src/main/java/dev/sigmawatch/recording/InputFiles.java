package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Lists the files behind a path: those in a folder, and the members of an archive. */
final class InputFiles {
  static final int MAX_FILES = 100_000;

  private static final Pattern HIDDEN = Pattern.compile("(?s)(.*/)?(\\.[^./]|__MACOSX).*");

  private final TemporaryFiles temporary;
  private final Consumer<Notice> notices;
  private final Set<Path> visited = new HashSet<>();
  private List<InputFile> found = new ArrayList<>();
  private final List<Path> files = new ArrayList<>();
  private int fileCount;

  InputFiles(TemporaryFiles temporary, Consumer<Notice> notices) {
    this.temporary = temporary;
    this.notices = notices;
  }

  /** The user's files listed so far, including archives. */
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
   * @param spool whether to copy a pipe to a temporary file, so that it can be read again
   */
  List<InputFile> list(Path path, boolean spool) {
    found = new ArrayList<>();
    visited.clear();
    String name = isStandardInput(path) ? "standard input" : path.toString();
    try {
      if (isPipe(path)) {
        InputStream pipe = isStandardInput(path) ? System.in : new FileInputStream(path.toFile());
        addPipe(name, new Origin.Streamed(name, pipe), spool);
      } else {
        addPath(path, true);
      }
    } catch (IOException e) {
      throw BadInputException.cannot("read", name, e);
    }
    return found;
  }

  private void addPipe(String name, Origin.Streamed pipe, boolean spool) throws IOException {
    PeekStream content = new PeekStream(pipe);
    if (!spool) {
      content = Unpacking.decompress(content, name, () -> Unpacking.maxBytes(pipe.bytesRead()));
      if (!Unpacking.isArchive(content)) {
        found.add(new InputFile.Pipe(name, content, pipe));
        return;
      }
    }
    Path copy = temporary.newFile();
    TemporaryFiles.copy(content, copy);
    long maxBytes = Unpacking.maxBytes(pipe.bytesRead());
    addFile(new InputFile.OnDisk(name, true, Files.size(copy), copy, maxBytes, pipe), 0);
  }

  private void addPath(Path path, boolean named) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (attributes.isRegularFile()) {
      files.add(path);
      long bytes = attributes.size();
      addFile(
          new InputFile.OnDisk(
              path.toString(),
              named,
              bytes,
              path,
              Unpacking.maxBytes(bytes),
              new Origin.Stored(path)),
          0);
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
  static boolean isHidden(String name) {
    return HIDDEN.matcher(name).matches();
  }

  static BadInputException tooMany(String name) {
    return new BadInputException(
        "there are more than " + MAX_FILES + " files at " + name + "; name fewer");
  }

  private void addFile(InputFile.OnDisk file, int depth) throws IOException {
    if (++fileCount > MAX_FILES) {
      throw tooMany(file.name());
    }
    try (PeekStream stored = new PeekStream(Files.newInputStream(file.path()))) {
      try (PeekStream content = Unpacking.decompress(stored, file.name(), file::maxUnpackedBytes)) {
        if (!Unpacking.isArchive(content)) {
          found.add(file);
        } else if (depth < Unpacking.MAX_NESTING) {
          for (InputFile.OnDisk member :
              ArchiveMembers.unpack(file, content, MAX_FILES - fileCount, temporary, notices)) {
            addFile(member, depth + 1);
          }
        } else {
          throw Unpacking.tooDeep(file.name());
        }
      } catch (IOException damagedCompression) {
        // The same failure recurs when the file is read, and is reported then.
        found.add(file);
      }
    }
  }
}
