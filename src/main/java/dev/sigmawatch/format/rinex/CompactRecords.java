package dev.sigmawatch.format.rinex;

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

  /** The satellites of the epoch before. Only their arcs go on. */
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
   * An epoch that repeats the last has an empty line, like the blank lines after an edited file.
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
    epochs.begin(epochLine.tag(epochText), flag, count);
    // The receiver clock offset, which cancels in code minus carrier.
    nextLine();
    @Nullable CompactSatellite[] current = new CompactSatellite[Satellite.COUNT];
    for (int i = 0; i < count; i++) {
      nextLine();
      Satellite satellite = Fields.satellite(epochText, epochLine.satellitesColumn() + 3 * i);
      if (satellite != null) {
        current[satellite.index()] = readRow(satellite);
      }
    }
    previous = current;
    epochs.deliver();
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
}
