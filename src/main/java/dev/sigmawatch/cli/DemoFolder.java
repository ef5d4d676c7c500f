package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The temporary state folder of a {@code demo} that was given none. Its name holds the process id,
 * so that {@code explain} finds a running demo's, and a demo removes that of one that was killed.
 */
final class DemoFolder {
  private static final String PREFIX = "sigmawatch-demo-";
  private static final Pattern NAME = Pattern.compile(PREFIX + "(\\d{1,18})-\\d+");

  private DemoFolder() {}

  /** Null if no temporary folder can be made. */
  static @Nullable Path create() {
    own().stream().filter(folder -> !isInUse(folder)).forEach(DemoFolder::remove);
    try {
      return Files.createTempDirectory(PREFIX + ProcessHandle.current().pid() + "-");
    } catch (IOException e) {
      return null;
    }
  }

  /** Null unless this user runs exactly one demo. */
  static @Nullable Path ofRunningDemo() {
    List<Path> inUse = own().stream().filter(DemoFolder::isInUse).toList();
    return inUse.size() == 1 ? inUse.get(0) : null;
  }

  /** Does not follow links. What cannot be removed is left for the next demo. */
  static void remove(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      LoggerFactory.getLogger(DemoFolder.class).warn("cannot remove {}: {}", folder, Text.cause(e));
    }
  }

  private static boolean isInUse(Path folder) {
    Matcher name = NAME.matcher(String.valueOf(folder.getFileName()));
    return name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isPresent();
  }

  private static List<Path> own() {
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
      return files
          .filter(file -> NAME.matcher(String.valueOf(file.getFileName())).matches())
          .filter(DemoFolder::isOwnFolder)
          .toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  private static boolean isOwnFolder(Path file) {
    try {
      return Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)
          && Files.getOwner(file, LinkOption.NOFOLLOW_LINKS)
              .getName()
              .equals(System.getProperty("user.name"));
    } catch (IOException e) {
      return false;
    }
  }
}
