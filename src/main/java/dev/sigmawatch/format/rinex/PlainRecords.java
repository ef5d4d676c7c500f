package dev.sigmawatch.format.rinex;

import dev.sigmawatch.format.rinex.RinexReader.Records;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The epochs of an observation file that is not Hatanaka-compressed. Programs and people that take
 * satellites out or put them in often do not update an epoch's count, so the rows (in version 2 the
 * satellite list) give the number.
 */
final class PlainRecords implements Records {
  /** An observation is a value, a loss-of-lock digit and a strength digit. */
  private static final int VALUE_WIDTH = 14;

  private static final int OBSERVATION_WIDTH = VALUE_WIDTH + 2;
  private static final int NAME_WIDTH = 3;
  private static final int VERSION_2_SATELLITES_PER_LINE = 12;
  private static final int VERSION_2_TYPES_PER_LINE = 5;

  /** The most that the count's three columns can hold. */
  private static final int MAX_SATELLITES = 999;

  private final EpochLine epochLine;
  private final Lines lines;
  private final RinexHeader header;
  private final RinexEpochBuilder epochs;

  /** By satellite, the {@link #filledTypes} of its rows in this epoch. */
  private final long[] filled = new long[Satellite.COUNT];

  /** Whether the last epoch had fewer rows than its count. */
  private boolean lastEpochWasShort;

  PlainRecords(RinexType type, Lines lines, RinexHeader header, RinexEpochBuilder epochs) {
    this.epochLine = EpochLine.of(type);
    this.lines = lines;
    this.header = header;
    this.epochs = epochs;
  }

  /** How many lines each satellite of a version 2 file has. */
  static int version2Lines(int typeCount) {
    return (typeCount + VERSION_2_TYPES_PER_LINE - 1) / VERSION_2_TYPES_PER_LINE;
  }

  @Override
  public boolean canResumeAt(Columns line) {
    return epochLine.matches(line);
  }

  @Override
  public void read() throws IOException, DamagedRecordException {
    Columns line = lines.line();
    int flag = epochLine.flag(line);
    int count = epochLine.count(line);
    if (flag > EpochLine.POWER_FAILURE && flag != EpochLine.SLIP_RECORDS) {
      epochs.readEvent(flag, count);
      return;
    }
    int lineNumber = lines.number();
    boolean measured = flag != EpochLine.SLIP_RECORDS;
    if (measured) {
      epochs.begin(epochLine.tag(line), flag);
    }
    int found =
        epochLine == EpochLine.VERSION_2
            ? readVersion2(count, measured)
            : readRows(count, measured);
    if (found != count) {
      epochs.warnOfCount(lineNumber, count, found);
    }
    if (measured) {
      epochs.end();
    }
  }

  @Override
  public boolean finish() {
    epochs.flush();
    return true;
  }

  /** Reads the rows of a version 3 or 4 epoch, and returns their number. */
  private int readRows(int count, boolean measured) throws IOException, DamagedRecordException {
    Arrays.fill(filled, 0);
    int rows = 0;
    while (rows < count ? !endsEarly() : rows < MAX_SATELLITES && isExtraRow(rows > count)) {
      Satellite satellite = nextLine(NAME_WIDTH).satellite(0);
      rows++;
      if (satellite != null) {
        filled[satellite.index()] |= filledTypes(lines.line());
        ObservationTypes.TypeLayout layout = header.layout(satellite.constellation());
        if (layout != null && measured) {
          readValues(NAME_WIDTH, 0, layout.typeCount());
          epochs.add(satellite, layout);
        }
      }
    }
    lastEpochWasShort = rows < count;
    return rows;
  }

  /** A bit for each type that has a value in a row. Types that are 64 apart share one. */
  private static long filledTypes(Columns row) {
    long types = 0;
    for (int type = 0; NAME_WIDTH + type * OBSERVATION_WIDTH < row.length(); type++) {
      types |=
          row.isDigit(NAME_WIDTH + type * OBSERVATION_WIDTH + VALUE_WIDTH - 1)
              ? 1L << (type % Long.SIZE)
              : 0;
    }
    return types;
  }

  /**
   * Whether the epoch ends before its count of rows. At the end of the file that means truncation,
   * unless the previous epoch also had fewer rows than its count.
   */
  private boolean endsEarly() {
    Columns next = lines.peek();
    return next == null ? lastEpochWasShort && lines.hasEndedCleanly() : epochLine.matches(next);
  }

  /**
   * Whether the next line is a row of this epoch beyond its count. A satellite repeated with the
   * same types belongs to a following epoch whose first line is lost. One repeated with other types
   * has a row for each band.
   */
  private boolean isExtraRow(boolean anyTaken) throws DamagedRecordException {
    Columns next = lines.peek();
    if (next == null
        || !Character.isUpperCase(next.at(0))
        || !next.isDigit(2)
        || !(next.isDigit(1) || next.at(1) == ' ')) {
      return false;
    }
    Satellite satellite = Columns.monitored(next.at(0), next.integer(1, 2));
    boolean again = satellite != null && (filled[satellite.index()] & filledTypes(next)) != 0;
    if (again && anyTaken) {
      throw new DamagedRecordException(satellite + " comes twice in one epoch");
    }
    return !again;
  }

  /** Reads the list and the rows of a version 2 epoch, and returns the number of rows. */
  private int readVersion2(int count, boolean measured) throws IOException, DamagedRecordException {
    List<@Nullable Satellite> satellites = readVersion2Satellites();
    ObservationTypes.TypeLayout any = header.layout(Constellation.GPS);
    int typeCount = any == null ? 0 : any.typeCount();
    for (int row = 0; row < satellites.size(); row++) {
      if (row == count && isAtEndOfEpoch()) {
        return row;
      }
      Satellite satellite = measured ? satellites.get(row) : null;
      for (int first = 0; first < typeCount; first += VERSION_2_TYPES_PER_LINE) {
        int end = Math.min(typeCount, first + VERSION_2_TYPES_PER_LINE);
        if (first > 0 && row == satellites.size() - 1 && isAtEndOfFile()) {
          epochs.clear(first, end); // editors and transfers drop a file's last, blank lines
        } else {
          nextLine(0);
          if (satellite != null) {
            readValues(0, first, end);
          }
        }
      }
      ObservationTypes.TypeLayout layout =
          satellite == null ? null : header.layout(satellite.constellation());
      if (satellite != null && layout != null) {
        epochs.add(satellite, layout);
      }
    }
    return satellites.size();
  }

  private boolean isAtEndOfEpoch() {
    Columns next = lines.peek();
    return next == null || epochLine.matches(next);
  }

  private boolean isAtEndOfFile() {
    Columns next = lines.peek();
    return next == null ? lines.hasEndedCleanly() : Label.startsFile(next);
  }

  private List<@Nullable Satellite> readVersion2Satellites()
      throws IOException, DamagedRecordException {
    List<@Nullable Satellite> satellites = new ArrayList<>();
    int column = epochLine.satellitesColumn();
    while (true) {
      for (int place = 0; place < VERSION_2_SATELLITES_PER_LINE; place++) {
        int from = column + NAME_WIDTH * place;
        if (lines.line().isBlank(from, NAME_WIDTH * (VERSION_2_SATELLITES_PER_LINE - place))) {
          if (lines.isUnterminated()) {
            throw RinexReader.truncated(lines);
          }
          return satellites;
        }
        satellites.add(lines.line().satellite(from));
      }
      // A row whose first two values are missing has a decimal point where a list has none.
      Columns next = lines.peek();
      if (next == null
          || !next.isBlank(0, column)
          || !next.isDigit(column + 2)
          || next.isPoint(column + 10)
          || satellites.size() >= MAX_SATELLITES) {
        return satellites;
      }
      lines.next();
    }
  }

  private void readValues(int firstColumn, int firstType, int endType)
      throws DamagedRecordException {
    Columns line = lines.line();
    for (int type = firstType; type < endType; type++) {
      int from = firstColumn + (type - firstType) * OBSERVATION_WIDTH;
      // A lost or added byte shifts the line, and a shifted field may still parse as a number. So
      // the position of the decimal point is checked too.
      double value = line.number(from, VALUE_WIDTH);
      if (value != 0 && !(line.isPoint(from + 10) && line.isDigit(from + VALUE_WIDTH - 1))) {
        throw line.notANumber(from, VALUE_WIDTH);
      }
      epochs.set(type, value, line.at(from + VALUE_WIDTH));
    }
  }

  /** Moves to the epoch's next line, whose observations start at the given column. */
  private Columns nextLine(int firstColumn) throws IOException, DamagedRecordException {
    Columns line = RinexReader.continuation(lines);
    if (epochLine.matches(line)) {
      throw RinexReader.interrupted(lines);
    }
    int within = (lines.rawLength() - firstColumn) % OBSERVATION_WIDTH;
    boolean padded = lines.rawLength() >= 80 && lines.rawLength() > line.length();
    if (lines.isUnterminated() && within != 0 && within < VALUE_WIDTH && !padded) {
      throw RinexReader.truncated(lines);
    }
    return line;
  }
}
