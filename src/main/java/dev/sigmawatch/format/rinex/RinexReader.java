package dev.sigmawatch.format.rinex;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a RINEX observation or navigation file, or an SP3 file, record by record, in constant
 * memory. Files joined end to end read as one.
 *
 * <p>A damaged record is skipped with a warning. A bad header or an exceeded limit is a {@link
 * BadInputException}. Both name the file and the line.
 */
public final class RinexReader {
  private static final int MAX_HEADER_LINES = 20_000;

  private final Lines lines;
  private final ReceiverListener listener;
  private Records records;
  private boolean searching;

  /**
   * Reads the header.
   *
   * @param name what messages call the input
   */
  public RinexReader(InputStream input, String name, ReceiverListener listener) throws IOException {
    this.lines = new Lines(input, name);
    this.listener = listener;
    try {
      this.records = readHeader(lines, listener);
    } catch (EOFException e) {
      throw lines.refusal("the file ends before " + Label.END + "; it is truncated");
    }
  }

  /** The type of the file that starts with these bytes. Null if it is not RINEX. */
  public static @Nullable RinexType typeOf(byte[] head) {
    try {
      return RinexType.read(new Lines(new ByteArrayInputStream(head), ""));
    } catch (IOException | DamagedRecordException | BadInputException notText) {
      return null;
    }
  }

  /**
   * Reads the next record. An epoch is delivered once the record after it has another time tag.
   *
   * @return false at the end of the file
   * @throws EOFException if the file is truncated; all complete records have then been delivered
   */
  public boolean next() throws IOException {
    try {
      if (readNext()) {
        return true;
      }
    } catch (IOException | BadInputException failure) {
      records.finish();
      throw failure;
    }
    if (!records.finish()) {
      throw new EOFException("its last line, EOF, is missing");
    }
    return false;
  }

  private boolean readNext() throws IOException {
    Columns line = lines.line();
    while (lines.next()) {
      if (Label.startsFile(line)) {
        lines.hold();
        records.finish();
        records = readHeader(lines, listener);
        searching = false;
      } else if (searching
          ? records.canResumeAt(line)
          : line.length() > 0 || records.readsEmptyLines()) {
        readRecord();
        return true;
      }
    }
    return false;
  }

  private void readRecord() throws IOException {
    try {
      searching = false;
      records.read();
    } catch (DamagedRecordException damage) {
      if (lines.isUnterminated()) {
        throw truncated(lines);
      }
      searching = true;
      listener.accept(
          NoticeMessage.warning(
              "rinex_damaged",
              Text.printable(
                  lines.where()
                      + ": "
                      + damage.getMessage()
                      + "; skipped to the next whole record")));
    }
  }

  /** Moves to a line that the current record must have. */
  static Columns continuation(Lines lines) throws IOException, DamagedRecordException {
    if (!lines.next()) {
      throw truncated(lines);
    }
    if (Label.startsFile(lines.line())) {
      throw interrupted(lines);
    }
    return lines.line();
  }

  /**
   * The error for a record that is cut short by the start of another. The line is kept for the next
   * read.
   */
  static DamagedRecordException interrupted(Lines lines) {
    lines.hold();
    return new DamagedRecordException("the record before this line is incomplete");
  }

  static EOFException truncated(Lines lines) {
    return new EOFException("it ends within a record, at line " + lines.number());
  }

  private static Records readHeader(Lines lines, ReceiverListener listener) throws IOException {
    try {
      RinexType type = RinexType.read(lines);
      if (type == null) {
        throw lines.refusal("there is no " + Label.VERSION + " record");
      }
      if (type.isSp3()) {
        return new Sp3Records(lines, listener);
      }
      if (type.hundredths() >= 500 || !(type.isObservation() || type.isNavigation())) {
        throw lines.refusal(
            type + " cannot be read; give observations or navigation data of version 2, 3 or 4");
      }
      RinexHeader header = new RinexHeader(type, lines, listener);
      for (int count = 0; count < MAX_HEADER_LINES; count++) {
        if (!lines.next()) {
          throw truncated(lines);
        }
        if (Label.of(lines.line()) == Label.END) {
          return type.isObservation()
              ? header.records()
              : new NavigationRecords(type, lines, listener);
        }
        if (type.isObservation()) {
          header.accept(lines.line());
        }
      }
      throw lines.refusal("there is no " + Label.END + " in " + MAX_HEADER_LINES + " lines");
    } catch (DamagedRecordException damage) {
      throw lines.refusal(damage.getMessage() + "; correct the header");
    }
  }

  /** The part of a file after its header. */
  interface Records {
    /** Whether reading can begin, or begin again after damage, at this line. */
    boolean canResumeAt(Columns line);

    /**
     * Reads the record that starts at the current line, and delivers it if it is of a kind in use.
     *
     * @throws java.io.EOFException if the file ends within it
     */
    void read() throws IOException, DamagedRecordException;

    /** Whether an empty line can start a record. */
    default boolean readsEmptyLines() {
      return false;
    }

    /**
     * Delivers what was held back, at the end of the file.
     *
     * @return false if the file lacks an end mark that its format has
     */
    default boolean finish() {
      return true;
    }
  }
}
