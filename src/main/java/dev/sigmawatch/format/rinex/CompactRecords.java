package dev.sigmawatch.format.rinex;

import dev.sigmawatch.format.rinex.RinexReader.Records;
import dev.sigmawatch.gnss.Satellite;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The epochs of a Hatanaka-compressed file, format 1.0 or 3. Each is an epoch line, given as a text
 * difference from the last, a clock line, and a line for each satellite.
 */
final class CompactRecords implements Records {
  private final EpochLine epochLine;
  private final Lines lines;
  private final RinexHeader header;
  private final RinexEpochBuilder epochs;
  private final byte[] epochBytes = new byte[Lines.MAX_LINE_BYTES];
  private final Columns epochText = new Columns();
  private int epochLength;
  private boolean onlyEmptyLines;

  /**
   * The satellites of the previous epoch. Only these can continue their Hatanaka arcs of
   * differences.
   */
  private @Nullable CompactSatellite[] previous = new CompactSatellite[Satellite.COUNT];

  CompactRecords(RinexType type, Lines lines, RinexHeader header, RinexEpochBuilder epochs) {
    this.epochLine = EpochLine.of(type);
    this.lines = lines;
    this.header = header;
    this.epochs = epochs;
    Arrays.fill(epochBytes, (byte) ' ');
  }

  /** Only a line that restarts all arcs can be read without what came before it. */
  @Override
  public boolean canResumeAt(Columns line) {
    return line.at(0) == (epochLine == EpochLine.VERSION_2 ? '&' : '>');
  }

  /**
   * An epoch line that equals the previous one is stored as an empty line. It looks like a blank
   * line left at the end of an edited file, so {@link #read} ignores a failure on empty lines
   * alone.
   */
  @Override
  public boolean readsEmptyLines() {
    return epochLength > 0;
  }

  @Override
  public void read() throws IOException, DamagedRecordException {
    onlyEmptyLines = lines.line().length() == 0;
    try {
      readEpoch();
    } catch (EOFException | DamagedRecordException failure) {
      if (!onlyEmptyLines) {
        throw failure;
      }
    }
  }

  private void readEpoch() throws IOException, DamagedRecordException {
    Columns line = lines.line();
    if (epochLine == EpochLine.VERSION_3 && line.at(0) == '&') {
      return;
    }
    if (canResumeAt(line)) {
      Arrays.fill(epochBytes, 0, epochLength, (byte) ' ');
      Arrays.fill(previous, null);
    }
    CompactSatellite.patch(epochBytes, line, 0);
    epochLength = Math.max(epochLength, line.length());
    epochText.view(epochBytes, 0, epochLength);
    int flag = epochLine.flag(epochText);
    int count = epochLine.count(epochText);
    if (flag > EpochLine.POWER_FAILURE) {
      // The types may change here. The compressor restarts every arc after an event.
      Arrays.fill(previous, null);
      epochs.readEvent(flag, onlyEmptyLines ? 0 : count);
      return;
    }
    epochs.begin(epochLine.tag(epochText), flag);
    // The receiver clock offset, which cancels in code minus carrier.
    nextLine();
    @Nullable CompactSatellite[] current = new CompactSatellite[Satellite.COUNT];
    for (int i = 0; i < count; i++) {
      nextLine();
      Satellite satellite = epochText.satellite(epochLine.satellitesColumn() + 3 * i);
      if (satellite != null) {
        current[satellite.index()] = readRow(satellite);
      }
    }
    previous = current;
    epochs.end();
  }

  @Override
  public boolean finish() {
    epochs.flush();
    return true;
  }

  private @Nullable CompactSatellite readRow(Satellite satellite)
      throws IOException, DamagedRecordException {
    ObservationTypes.TypeLayout layout = header.layout(satellite.constellation());
    if (layout == null) {
      return null;
    }
    CompactSatellite state = previous[satellite.index()];
    if (state == null) {
      state = new CompactSatellite(layout.typeCount(), epochLine == EpochLine.VERSION_2);
    }
    if (!state.read(lines.line(), epochs) && lines.isUnterminated()) {
      throw RinexReader.truncated(lines);
    }
    epochs.add(satellite, layout);
    return state;
  }

  private void nextLine() throws IOException, DamagedRecordException {
    if (canResumeAt(RinexReader.continuation(lines))) {
      throw RinexReader.interrupted(lines);
    }
    onlyEmptyLines &= lines.line().length() == 0;
  }

  /**
   * One satellite's state in a Hatanaka file. A line holds a field for each type, separated by
   * single blanks, and then the changes to the flags. A field is empty (missing), {@code 3&value}
   * (the start of an arc of order 3) or the arc's next difference, in thousandths.
   */
  private static final class CompactSatellite {
    private static final int MAX_ORDER = 5;
    private static final int NO_ARC = -1;
    private static final int MAX_FIELD_WIDTH = 18;

    /** For each type, the value and its differences of each order. */
    private final long[] differences;

    private final int[] arcOrders;
    private final int[] reachedOrders;
    private final byte[] flags;

    /** Format 1.0 takes the flags of a missing value to be blank without saying so. */
    private final boolean blanksMissingFlags;

    CompactSatellite(int typeCount, boolean blanksMissingFlags) {
      this.differences = new long[typeCount * (MAX_ORDER + 1)];
      this.arcOrders = new int[typeCount];
      this.reachedOrders = new int[typeCount];
      this.flags = new byte[2 * typeCount];
      this.blanksMissingFlags = blanksMissingFlags;
      Arrays.fill(arcOrders, NO_ARC);
      Arrays.fill(flags, (byte) ' ');
    }

    /**
     * Applies a line and hands the values to the builder.
     *
     * @return whether the line reached its flags, so that none of its numbers can be cut short
     */
    boolean read(Columns line, RinexEpochBuilder epochs) throws DamagedRecordException {
      int column = 0;
      for (int type = 0; type < arcOrders.length; type++) {
        if (line.at(column) == ' ') {
          arcOrders[type] = NO_ARC;
          column++;
        } else {
          column = readField(line, column, type) + 1;
        }
      }
      if (line.length() - column > flags.length) {
        throw new DamagedRecordException("the line has more fields than the header has types");
      }
      patch(flags, line, column);
      for (int type = 0; type < arcOrders.length; type++) {
        boolean missing = arcOrders[type] == NO_ARC;
        if (missing && blanksMissingFlags) {
          flags[2 * type] = ' ';
        }
        double value = missing ? 0 : differences[type * (MAX_ORDER + 1)] / 1000.0;
        epochs.set(type, value, (char) flags[2 * type]);
      }
      return column < line.length();
    }

    /** Applies a text difference: a blank keeps a character and an ampersand blanks it. */
    static void patch(byte[] text, Columns line, int from) {
      for (int column = from; column < line.length(); column++) {
        char change = line.at(column);
        if (change != ' ') {
          text[column - from] = (byte) (change == '&' ? ' ' : change);
        }
      }
    }

    /** Returns the column after the field. */
    private int readField(Columns line, int from, int type) throws DamagedRecordException {
      int column = from;
      int order;
      if (line.at(from + 1) == '&') {
        arcOrders[type] = line.at(from) - '0';
        if (arcOrders[type] < 0 || arcOrders[type] > MAX_ORDER) {
          throw line.notANumber(from, 1);
        }
        order = 0;
        column += 2;
      } else if (arcOrders[type] == NO_ARC) {
        throw new DamagedRecordException("a Hatanaka difference has no value to continue from");
      } else {
        order = Math.min(reachedOrders[type] + 1, arcOrders[type]);
      }
      boolean negative = line.at(column) == '-';
      int firstDigit = negative ? column + 1 : column;
      long magnitude = 0;
      for (column = firstDigit; line.isDigit(column); column++) {
        magnitude = magnitude * 10 + (line.at(column) - '0');
      }
      if (column == firstDigit || column - from > MAX_FIELD_WIDTH || line.at(column) != ' ') {
        throw line.notANumber(from, column + 1 - from);
      }
      int base = type * (MAX_ORDER + 1);
      differences[base + order] = negative ? -magnitude : magnitude;
      for (int lower = order - 1; lower >= 0; lower--) {
        differences[base + lower] += differences[base + lower + 1];
      }
      reachedOrders[type] = order;
      return column;
    }
  }
}
