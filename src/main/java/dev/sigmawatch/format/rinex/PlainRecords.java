package dev.sigmawatch.format.rinex;

import dev.sigmawatch.gnss.Satellite;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The epochs of an observation file that is not Hatanaka-compressed. */
final class PlainRecords implements Records {
  /** An observation is a value, a loss-of-lock digit and a strength digit. */
  private static final int VALUE_WIDTH = 14;

  private static final int OBSERVATION_WIDTH = VALUE_WIDTH + 2;
  private static final int NAME_WIDTH = 3;
  private static final int VERSION_2_SATELLITES_PER_LINE = 12;
  private static final int VERSION_2_TYPES_PER_LINE = 5;

  private final EpochLine epochLine;
  private final Lines lines;
  private final ObservationHeader header;
  private final EpochBuilder epochs;

  PlainRecords(RinexType type, Lines lines, ObservationHeader header, EpochBuilder epochs) {
    this.epochLine = EpochLine.of(type);
    this.lines = lines;
    this.header = header;
    this.epochs = epochs;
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
    boolean measured = flag != EpochLine.SLIP_RECORDS;
    if (measured) {
      epochs.begin(epochLine.tag(line), flag, count);
    }
    if (epochLine == EpochLine.VERSION_2) {
      for (Satellite satellite : readVersion2Satellites(count)) {
        readVersion2Row(measured ? satellite : null);
      }
    } else {
      for (int i = 0; i < count; i++) {
        Satellite satellite = Fields.satellite(nextLine(NAME_WIDTH), 0);
        readRow(measured ? satellite : null);
      }
    }
    if (measured) {
      epochs.deliver();
    }
  }

  private void readRow(@Nullable Satellite satellite) throws DamagedRecordException {
    if (satellite == null) {
      return;
    }
    ObservationHeader.Layout layout = header.layout(satellite.constellation());
    if (layout != null) {
      readValues(NAME_WIDTH, 0, layout.typeCount());
      epochs.add(satellite, layout);
    }
  }

  private List<@Nullable Satellite> readVersion2Satellites(int count)
      throws IOException, DamagedRecordException {
    List<@Nullable Satellite> satellites = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      int place = i % VERSION_2_SATELLITES_PER_LINE;
      if (i > 0 && place == 0) {
        nextLine(0);
      }
      satellites.add(
          Fields.satellite(lines.line(), epochLine.satellitesColumn() + NAME_WIDTH * place));
    }
    return satellites;
  }

  private void readVersion2Row(@Nullable Satellite satellite)
      throws IOException, DamagedRecordException {
    int typeCount = header.version2TypeCount();
    for (int first = 0; first < typeCount; first += VERSION_2_TYPES_PER_LINE) {
      nextLine(0);
      if (satellite != null) {
        readValues(0, first, Math.min(typeCount, first + VERSION_2_TYPES_PER_LINE));
      }
    }
    ObservationHeader.Layout layout =
        satellite == null ? null : header.layout(satellite.constellation());
    if (satellite != null && layout != null) {
      epochs.add(satellite, layout);
    }
  }

  private void readValues(int firstColumn, int firstType, int endType)
      throws DamagedRecordException {
    Columns line = lines.line();
    for (int type = firstType; type < endType; type++) {
      int from = firstColumn + (type - firstType) * OBSERVATION_WIDTH;
      // A lost or added byte shifts the line, and what then stands in a field may still be a
      // number.
      double value = line.number(from, VALUE_WIDTH);
      if (value != 0 && !(line.at(from + 10) == '.' && line.isDigit(from + VALUE_WIDTH - 1))) {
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
