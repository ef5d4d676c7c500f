package dev.sigmawatch.store;

import dev.sigmawatch.history.History;
import dev.sigmawatch.history.Span;
import dev.sigmawatch.history.Totals;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Each station's history file, and the one file of marks that says for how long after its end
 * nothing changed. docs/files.md has the formats.
 *
 * @param live false for the files of {@code demo} and {@code run --date}, which are kept apart
 */
record HistoryFiles(StateFolder folder, boolean live) {
  private static final int VERSION = 1;
  private static final FileFrame HISTORY = new FileFrame("HISTORY");
  private static final FileFrame MARKS = new FileFrame("ALIVE");
  private static final long MAX_BYTES = 256 << 20;
  private static final int MARK_READS = 3;

  /** The last states of the history file that ends at {@code fileEndMillis} lasted until then. */
  record Mark(long fileEndMillis, long aliveUntilMillis) {}

  Path historyOf(String station) {
    return folder.station(station).resolve(live ? "history.bin" : "history-not-live.bin");
  }

  Path marks() {
    return folder.path().resolve(live ? "alive.bin" : "alive-not-live.bin");
  }

  /**
   * A station's history up to its mark. Empty if there is no file, and null if that is damaged.
   *
   * @throws BadInputException if a newer release wrote it
   */
  @Nullable History read(String station, @Nullable Mark mark) throws IOException {
    Path file = historyOf(station);
    History history = new History();
    if (!Disk.holdsFile(file)) {
      return history;
    }
    try (DataInputStream in = HISTORY.open(file, MAX_BYTES)) {
      if (in == null) {
        return null;
      }
      Disk.requireKnownVersion(file, in.readInt(), VERSION);
      for (int services = in.readInt(); services > 0; services--) {
        String service = in.readUTF();
        for (int spans = in.readInt(); spans > 0; spans--) {
          history.add(service, readSpan(in));
        }
      }
    }
    if (mark != null && !history.isEmpty() && mark.fileEndMillis() == history.endMillis()) {
      history.extendTo(mark.aliveUntilMillis());
    }
    return history;
  }

  @SuppressWarnings("EnumOrdinal") // The order is part of the format.
  private static Span readSpan(DataInputStream in) throws IOException {
    long fromMillis = in.readLong();
    long toMillis = in.readLong();
    Span.Onset onset = Span.Onset.values()[in.readUnsignedByte()];
    List<String> reasons = new ArrayList<>();
    for (int count = in.readUnsignedByte(); count > 0; count--) {
      reasons.add(in.readUTF());
    }
    boolean assured = in.readBoolean();
    return new Span(
        fromMillis, toMillis, onset, reasons, assured, in.readBoolean() ? readTotals(in) : null);
  }

  private static Totals readTotals(DataInputStream in) throws IOException {
    long availableMillis = in.readLong();
    long assuredMillis = in.readLong();
    int unforeseenLosses = in.readInt();
    List<Totals.Cause> causes = new ArrayList<>();
    for (int count = in.readUnsignedByte(); count > 0; count--) {
      causes.add(new Totals.Cause(in.readUTF(), in.readInt(), in.readLong()));
    }
    return new Totals(availableMillis, assuredMillis, unforeseenLosses, causes);
  }

  void write(String station, History history) throws IOException {
    Disk.createFolderOf(historyOf(station));
    Disk.replace(
        historyOf(station), HISTORY.around(VERSION, out -> writeServices(out, history.spans())));
  }

  private static void writeServices(DataOutputStream out, Map<String, List<Span>> services)
      throws IOException {
    out.writeInt(services.size());
    for (Map.Entry<String, List<Span>> service : services.entrySet()) {
      out.writeUTF(service.getKey());
      out.writeInt(service.getValue().size());
      for (Span span : service.getValue()) {
        writeSpan(out, span);
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // The order is part of the format.
  private static void writeSpan(DataOutputStream out, Span span) throws IOException {
    out.writeLong(span.fromMillis());
    out.writeLong(span.toMillis());
    out.writeByte(span.onset().ordinal());
    out.writeByte(span.reasons().size());
    for (String reason : span.reasons()) {
      out.writeUTF(reason);
    }
    out.writeBoolean(span.assured());
    Totals totals = span.merged();
    out.writeBoolean(totals != null);
    if (totals != null) {
      out.writeLong(totals.availableMillis());
      out.writeLong(totals.assuredMillis());
      out.writeInt(totals.unforeseenLosses());
      out.writeByte(totals.causes().size());
      for (Totals.Cause cause : totals.causes()) {
        out.writeUTF(cause.reason());
        out.writeInt(cause.outages());
        out.writeLong(cause.millis());
      }
    }
  }

  /**
   * By station. Empty if the file is missing or damaged, so that each history ends with its file.
   */
  Map<String, Mark> readMarks() throws IOException {
    Map<String, Mark> marks = new HashMap<>();
    // A running daemon rewrites the file in place, so one reading may catch it half written.
    for (int read = 0; read < MARK_READS && Disk.holdsFile(marks()); read++) {
      try (DataInputStream in = MARKS.open(marks(), MAX_BYTES)) {
        if (in != null) {
          Disk.requireKnownVersion(marks(), in.readInt(), VERSION);
          for (int count = in.readInt(); count > 0; count--) {
            marks.put(in.readUTF(), new Mark(in.readLong(), in.readLong()));
          }
          break;
        }
      }
    }
    return marks;
  }

  /** In place and without a sync while the size stays the same, which a full disk still allows. */
  void writeMarks(Map<String, Mark> marks) throws IOException {
    byte[] bytes =
        MARKS.encode(
            VERSION,
            out -> {
              out.writeInt(marks.size());
              for (Map.Entry<String, Mark> mark : marks.entrySet()) {
                out.writeUTF(mark.getKey());
                out.writeLong(mark.getValue().fileEndMillis());
                out.writeLong(mark.getValue().aliveUntilMillis());
              }
            });
    if (marks().toFile().length() == bytes.length) {
      Files.write(marks(), bytes, StandardOpenOption.WRITE);
    } else {
      Disk.replace(marks(), out -> out.write(bytes));
    }
  }
}
