package dev.sigmawatch.store;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;

/** A station's journal on disk. It is opened for each use, so it holds no descriptor. */
record JournalFile(Path path) {
  static JournalFile of(Path stationFolder) {
    return new JournalFile(stationFolder.resolve("journal.jsonl"));
  }

  /** Delivers the intact entries in order, and returns how many whole lines are damaged. */
  int read(Consumer<JournalEntry> entries) throws IOException {
    if (!Disk.holdsFile(path)) {
      return 0;
    }
    int damaged = 0;
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    byte[] block = new byte[JournalLine.MAX_BYTES];
    try (InputStream in = Files.newInputStream(path)) {
      for (int count = in.read(block); count > 0; count = in.read(block)) {
        for (int i = 0; i < count; i++) {
          if (block[i] == '\n') {
            damaged += deliver(line, entries) ? 0 : 1;
          } else if (line.size() < JournalLine.MAX_BYTES) {
            line.write(block[i]);
          }
        }
      }
    }
    // A last line without its end is what a power cut leaves, and is not counted as damage.
    deliver(line, entries);
    return damaged;
  }

  private boolean deliver(ByteArrayOutputStream line, Consumer<JournalEntry> entries) {
    String text = line.toString(StandardCharsets.UTF_8).strip();
    line.reset();
    JournalEntry entry = JournalLine.decode(text, path);
    if (entry != null) {
      entries.accept(entry);
    }
    return entry != null || text.isEmpty();
  }

  /** Makes the file if it is missing, and fails if it could not be appended to. */
  void prepare() throws IOException {
    boolean missing = !Files.exists(path);
    Disk.createFolderOf(path);
    FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE).close();
    if (missing) {
      Disk.syncFolderOf(path);
      Disk.syncFolderOf(Disk.folderOf(path));
    }
  }

  /** Once this returns the lines survive the process, and after {@link #sync} a power cut too. */
  void append(String lines) throws IOException {
    prepare();
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      String lineEnd = seekPastLastLine(file) ? "" : "\n";
      file.write((lineEnd + lines).getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Cuts off a torn last line. Returns false if what is kept lacks its line end. */
  private static boolean seekPastLastLine(RandomAccessFile file) throws IOException {
    long length = file.length();
    byte[] tail = new byte[(int) Math.min(length, JournalLine.MAX_BYTES)];
    file.seek(length - tail.length);
    file.readFully(tail);
    int start = tail.length;
    while (start > 0 && tail[start - 1] != '\n') {
      start--;
    }
    int loose = tail.length - start;
    if (loose == 0) {
      return true;
    }
    if (loose == JournalLine.MAX_BYTES
        || JournalLine.isIntact(new String(tail, start, loose, StandardCharsets.UTF_8).strip())) {
      return false;
    }
    file.setLength(length - loose);
    return true;
  }

  void sync() throws IOException {
    try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
      file.force(true);
    }
  }
}
