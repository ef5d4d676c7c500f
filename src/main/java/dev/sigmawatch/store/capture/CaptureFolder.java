package dev.sigmawatch.store.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The capture files of all stations, kept under the size cap. Used by the writer thread only. */
final class CaptureFolder {
  private static final String MARK = "SIGMAWATCH-CAPTURE ";
  private static final int VERSION = 1;
  private static final Pattern NAME = Pattern.compile(".+-\\d{8}T\\d{6}Z(_\\d+)?\\.cap");

  private final Path path;
  private final long maxBytes;

  /** Oldest first. */
  private final Map<Path, Long> sizes = new LinkedHashMap<>();

  private long totalBytes;
  private boolean scanned;

  CaptureFolder(Path path, long maxBytes) {
    this.path = path;
    this.maxBytes = maxBytes;
  }

  /** Starts a file, and never replaces one. */
  Path create(String stationId, Instant start) throws IOException {
    Path folder = path.resolve(stationId);
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    if (!scanned) {
      scan();
      scanned = true;
    }
    String stem = stationId + "-" + start.toString().replace("-", "").replace(":", "");
    Path file = folder.resolve(stem + ".cap");
    for (int copy = 2; Files.exists(file, LinkOption.NOFOLLOW_LINKS); copy++) {
      file = folder.resolve(stem + "_" + copy + ".cap");
    }
    byte[] header = (MARK + VERSION + " " + start + "\n").getBytes(StandardCharsets.US_ASCII);
    Files.createFile(file);
    try {
      Files.write(file, header);
    } catch (IOException e) {
      // A full disk still takes empty files, and would get one with every attempt.
      Files.delete(file);
      throw e;
    }
    count(file, header.length);
    return file;
  }

  /** Returns false if the file has been deleted, by the cap or by hand. */
  boolean append(Path file, byte[] bytes) throws IOException {
    while (totalBytes + bytes.length > maxBytes && !sizes.isEmpty()) {
      Path oldest = sizes.keySet().iterator().next();
      Files.deleteIfExists(oldest);
      count(oldest, -size(oldest));
      sizes.remove(oldest);
    }
    try {
      Files.write(file, bytes, StandardOpenOption.APPEND);
    } catch (NoSuchFileException e) {
      return false;
    }
    count(file, bytes.length);
    return true;
  }

  long size(Path file) {
    return sizes.getOrDefault(file, 0L);
  }

  private void count(Path file, long bytes) {
    sizes.merge(file, bytes, Long::sum);
    totalBytes += bytes;
  }

  /**
   * Counts the files of earlier runs. Only a file with a capture's name, folder and header is ever
   * deleted.
   */
  private void scan() throws IOException {
    record Found(Path file, long modifiedMillis) {}
    List<Found> found;
    try (Stream<Path> stations = Files.list(path)) {
      found =
          stations
              .flatMap(CaptureFolder::ownFiles)
              .map(file -> new Found(file, file.toFile().lastModified()))
              .sorted(Comparator.comparingLong(Found::modifiedMillis).thenComparing(Found::file))
              .toList();
    }
    found.forEach(next -> count(next.file(), next.file().toFile().length()));
  }

  private static Stream<Path> ownFiles(Path stationFolder) {
    String[] names = stationFolder.toFile().list();
    return names == null
        ? Stream.empty()
        : Arrays.stream(names)
            .filter(name -> name.startsWith(stationFolder.getFileName() + "-"))
            .filter(NAME.asMatchPredicate())
            .map(stationFolder::resolve)
            .filter(CaptureFolder::hasHeader);
  }

  private static boolean hasHeader(Path file) {
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MARK.length()), StandardCharsets.US_ASCII).equals(MARK);
    } catch (IOException unreadable) {
      return false;
    }
  }
}
