package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Copies the members of a zip or tar archive to temporary files, still compressed, so that they can
 * be read in any order. Their names are never used as paths.
 */
final class ArchiveMembers {
  /** A tar member's name and attributes have no length limit, and the library buffers them. */
  private static final int MAX_HEADER_BYTES = 1 << 20;

  private static final int MAX_NAME_CHARS = 300;

  /**
   * Creating a file costs far more than reading a header. So after this many members, the archive's
   * members are counted against the limit before any more are copied.
   */
  private static final int UNCOUNTED_MEMBERS = 1000;

  private record Member(String name, long bytes, Path copy) {}

  private final InputFile.OnDisk archive;
  private final TemporaryFiles temporary;
  private final List<Member> members = new ArrayList<>();

  /** How many more bytes the current header may take. Negative outside a header. */
  private long headerBytesLeft = -1;

  private ArchiveMembers(InputFile.OnDisk archive, TemporaryFiles temporary) {
    this.archive = archive;
    this.temporary = temporary;
  }

  /**
   * The members in the order of their names. A damaged archive gives a notice, and the members
   * before the damage.
   */
  static List<InputFile.OnDisk> unpack(
      InputFile.OnDisk archive,
      PeekStream content,
      int maxMembers,
      TemporaryFiles temporary,
      Consumer<Notice> notices) {
    ArchiveMembers unpacked = new ArchiveMembers(archive, temporary);
    try {
      unpacked.copyAll(content, maxMembers);
    } catch (IOException | IllegalArgumentException damage) {
      notices.accept(InputFileReader.endsEarly(archive.name(), damage));
    }
    return unpacked.files();
  }

  private void copyAll(PeekStream content, int maxMembers) throws IOException {
    try (ArchiveInputStream<?> entries = open(content)) {
      InputStream data = Unpacking.limited(entries, archive.name(), archive::maxUnpackedBytes);
      for (ArchiveEntry entry = nextFile(entries, data);
          entry != null;
          entry = nextFile(entries, data)) {
        if (members.size() == UNCOUNTED_MEMBERS && hasMoreThan(maxMembers)) {
          throw InputFiles.tooMany(archive.name());
        }
        copy(entry.getName(), data);
      }
    }
  }

  /** Counts the members in a second pass over the archive, without copying them. */
  private boolean hasMoreThan(int maxMembers) {
    int count = 0;
    try (PeekStream stored = new PeekStream(Files.newInputStream(archive.path()));
        ArchiveInputStream<?> entries =
            open(Unpacking.decompress(stored, archive.name(), archive::maxUnpackedBytes))) {
      InputStream data = Unpacking.limited(entries, archive.name(), archive::maxUnpackedBytes);
      while (count <= maxMembers && nextFile(entries, data) != null) {
        count++;
        skip(data);
      }
      return count > maxMembers;
    } catch (IOException | IllegalArgumentException damage) {
      // The copying pass will meet the same damage and report it.
      headerBytesLeft = -1;
      return false;
    }
  }

  private ArchiveInputStream<?> open(PeekStream content) {
    InputStream buffered = new BufferedInputStream(content);
    return Unpacking.isZip(content)
        ? new ZipArchiveInputStream(buffered, "UTF-8", true, true)
        : new TarArchiveInputStream(withHeaderLimit(buffered), "UTF-8");
  }

  /** The next member that is neither a folder nor hidden. */
  private @Nullable ArchiveEntry nextFile(ArchiveInputStream<?> entries, InputStream data)
      throws IOException {
    ArchiveEntry entry = next(entries);
    while (entry != null && (entry.isDirectory() || InputFiles.isHidden(entry.getName()))) {
      skip(data);
      entry = next(entries);
    }
    return entry;
  }

  /** Reads the member to its end, so that its bytes count toward the limit on unpacked size. */
  private static void skip(InputStream data) throws IOException {
    data.transferTo(OutputStream.nullOutputStream());
  }

  private @Nullable ArchiveEntry next(ArchiveInputStream<?> entries) throws IOException {
    headerBytesLeft = MAX_HEADER_BYTES;
    ArchiveEntry entry = entries.getNextEntry();
    headerBytesLeft = -1;
    return entry;
  }

  private InputStream withHeaderLimit(InputStream tar) {
    return new MeteredStream(tar) {
      @Override
      void onRead(byte[] bytes, int offset, int length) {
        if (headerBytesLeft >= 0 && headerBytesLeft < length) {
          throw new BadInputException(
              archive.name()
                  + " has a member whose name or attributes are over 1 MiB long, which no"
                  + " recording's are");
        }
        headerBytesLeft -= length;
      }
    };
  }

  private void copy(String name, InputStream data) throws IOException {
    int excess = name.length() - MAX_NAME_CHARS;
    String shown = excess > 0 ? "..." + name.substring(excess) : name;
    Path copy = temporary.newFile();
    try {
      TemporaryFiles.copy(data, copy);
    } finally {
      members.add(new Member(shown + " in " + archive.name(), Files.size(copy), copy));
    }
  }

  /**
   * Divides the archive's limit on unpacked size among the members in proportion to their sizes, so
   * that nested archives cannot multiply it.
   */
  private List<InputFile.OnDisk> files() {
    double totalBytes = Math.max(1, members.stream().mapToLong(Member::bytes).sum());
    return members.stream()
        .sorted(Comparator.comparing(Member::name))
        .map(
            member ->
                new InputFile.OnDisk(
                    member.name(),
                    false,
                    member.bytes(),
                    member.copy(),
                    Math.round(archive.maxUnpackedBytes() * (member.bytes() / totalBytes)),
                    archive.origin()))
        .toList();
  }
}
