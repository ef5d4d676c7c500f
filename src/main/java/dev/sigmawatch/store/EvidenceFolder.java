package dev.sigmawatch.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.evidence.Explanation;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A station's evidence on disk, a file for each alarm. Past 200 files or 2 MB the oldest are
 * deleted, except the last one of each latched alarm.
 */
record EvidenceFolder(Path path) {
  static final int MAX_FILES = 200;
  static final long MAX_BYTES = 2_000_000;

  /** Many times what the most rows and satellites take, once unpacked. */
  private static final int MAX_JSON_BYTES = 1 << 20;

  private static final String SUFFIX = ".json.gz";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS", Locale.ROOT);

  static EvidenceFolder of(Path stationFolder) {
    return new EvidenceFolder(stationFolder.resolve("evidence"));
  }

  private Path fileOf(MonitorEvent alarm) {
    // Rounded, since the journal gives the time back to a nanosecond or so.
    String time = TIME.format(alarm.time().plusSeconds(0.0005).toCalendar());
    return path.resolve(time + "-" + nameOf(alarm.key()));
  }

  /** What follows the time in the names of a latch's files. */
  private static String nameOf(DetectorKey latch) {
    return Objects.toString(latch.satellite(), "station")
        + "-"
        + latch.detector().replaceAll("\\W", "_")
        + SUFFIX;
  }

  /** The content of a file. */
  static byte[] pack(Evidence evidence) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream packed = new GZIPOutputStream(bytes)) {
      packed.write(EvidenceCodec.write(evidence));
    }
    return bytes.toByteArray();
  }

  void write(MonitorEvent alarm, byte[] packed, Set<DetectorKey> latched) throws IOException {
    Path newest = fileOf(alarm);
    Disk.createFolderOf(newest);
    // Not synced, so that a flood of alarms leaves the disk to the journal.
    Disk.replace(newest, path.resolve("draft"), false, out -> out.write(packed));
    makeRoom(newest, latched);
  }

  /** Deletes in order of writing, since the time tags of a stream may go back. */
  private void makeRoom(Path newest, Set<DetectorKey> latched) throws IOException {
    record Kept(Path file, long modifiedMillis, long bytes) {}
    List<Kept> newestFirst =
        files().stream()
            .map(
                file ->
                    new Kept(
                        file,
                        file.equals(newest) ? Long.MAX_VALUE : file.toFile().lastModified(),
                        file.toFile().length()))
            .sorted(
                Comparator.comparingLong(Kept::modifiedMillis).thenComparing(Kept::file).reversed())
            .toList();
    Set<String> latchesToFind =
        latched.stream().map(EvidenceFolder::nameOf).collect(Collectors.toCollection(HashSet::new));
    List<Kept> others = new ArrayList<>();
    long bytes = 0;
    for (Kept kept : newestFirst) {
      String name = kept.file().getFileName().toString();
      if (latchesToFind.remove(name.substring(name.indexOf('-') + 1))
          || kept.file().equals(newest)) {
        bytes += kept.bytes();
      } else {
        others.add(kept);
      }
    }
    int count = newestFirst.size() - others.size();
    for (Kept kept : others) {
      bytes += kept.bytes();
      if (++count > MAX_FILES || bytes > MAX_BYTES) {
        Files.deleteIfExists(kept.file());
      }
    }
  }

  /**
   * Null if no evidence is kept for this alarm.
   *
   * @throws BadInputException if its file cannot be read
   */
  @Nullable Explanation explain(MonitorEvent alarm) {
    Path own = fileOf(alarm);
    try {
      if (!Disk.holdsFile(own)) {
        return null;
      }
      Evidence evidence = read(own);
      List<Evidence> others = new ArrayList<>();
      for (Path file : files()) {
        readIfIntact(file).ifPresent(others::add);
      }
      return Explanation.of(evidence, others);
    } catch (IOException e) {
      throw BadInputException.cannot("read", own, e);
    }
  }

  private static Optional<Evidence> readIfIntact(Path file) {
    try {
      return Optional.of(read(file));
    } catch (IOException | BadInputException e) {
      // The damage is reported when that file's own alarm is explained.
      return Optional.empty();
    }
  }

  private static Evidence read(Path file) throws IOException {
    try (InputStream packed = Files.newInputStream(file);
        InputStream in = new GZIPInputStream(packed)) {
      return EvidenceCodec.read(in.readNBytes(MAX_JSON_BYTES), file);
    } catch (ZipException | EOFException | JsonProcessingException e) {
      throw new IOException("the file is damaged", e);
    }
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      return files.filter(file -> file.toString().endsWith(SUFFIX)).toList();
    }
  }
}
