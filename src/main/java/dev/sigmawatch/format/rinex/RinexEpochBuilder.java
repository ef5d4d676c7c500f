package dev.sigmawatch.format.rinex;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.rinex.ObservationTypes.SignalColumns;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.Smoothing;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;

/** Turns rows of values, from a plain or a Hatanaka file, into epochs. */
final class RinexEpochBuilder {
  /** Bits of the loss-of-lock indicator. */
  private static final int SLIP = 1;

  private static final int HALF_CYCLE = 2;

  private final RinexHeader header;
  private final EpochLine epochLine;
  private final boolean sharedPhase;
  private final Lines lines;
  private final ReceiverListener listener;
  private final double[] values = new double[ObservationTypes.MAX_TYPES];
  private final int[] indicators = new int[ObservationTypes.MAX_TYPES];

  /** By satellite and signal: a slip was flagged while there was no phase to carry the flag. */
  private final boolean[] pendingSlips = new boolean[Satellite.COUNT * Signal.COUNT];

  /** The record that is being read. */
  private EpochRows rows = new EpochRows();

  private GpsTime time = new GpsTime(0);

  /** The complete records of the latest time tag, held in case another record has the same tag. */
  private EpochRows held = new EpochRows();

  private GpsTime heldTime = new GpsTime(-1);
  private boolean heldRestart;
  private boolean delivered = true;
  private boolean restart;

  RinexEpochBuilder(RinexHeader header, RinexType type, Lines lines, ReceiverListener listener) {
    this.header = header;
    this.epochLine = EpochLine.of(type);
    this.sharedPhase = type.isVersion2();
    this.lines = lines;
    this.listener = listener;
  }

  /** Reads the header records that follow an event's line. */
  void readEvent(int flag, int lineCount) throws IOException, DamagedRecordException {
    restart |= flag <= EpochLine.NEW_SITE;
    for (int i = 0; i < lineCount; i++) {
      if (!lines.next()) {
        throw RinexReader.truncated(lines);
      }
      if (epochLine.matches(lines.line())
          && !lines.line().text(Label.COLUMN - 20, 60).contains("COMMENT")
          && Label.of(lines.line()) == Label.OTHER) {
        lines.hold(); // the count was too high
        break;
      }
      if (Label.of(lines.line()) != Label.OTHER) {
        flush(); // the epoch before the event was made under the old header
      }
      header.accept(lines.line());
    }
    header.apply();
  }

  void begin(LocalDateTime tag, int flag) {
    time = header.toGpsTime(tag);
    restart |= flag == EpochLine.POWER_FAILURE;
    rows = new EpochRows();
  }

  /** Sets one value of the next satellite. Zero means missing. */
  void set(int type, double value, char lossOfLock) {
    values[type] = value;
    indicators[type] = lossOfLock >= '0' && lossOfLock <= '7' ? lossOfLock - '0' : 0;
  }

  /** Marks some values of the next satellite as missing. */
  void clear(int firstType, int endType) {
    for (int type = firstType; type < endType; type++) {
      set(type, 0, ' ');
    }
  }

  void warnOfCount(int lineNumber, int declared, int found) {
    listener.accept(
        NoticeMessage.warning(
            "rinex_satellite_count",
            Text.printable(
                Text.format(
                    "%s: the epoch's count is %d satellites but it has %d, which are read",
                    lines.where(lineNumber), declared, found))));
  }

  /** Adds the satellite whose values have all been set. */
  void add(Satellite satellite, ObservationTypes.TypeLayout layout) {
    List<SignalColumns> signals = layout.signals();
    List<Observation> observations = new ArrayList<>(signals.size());
    int takenPhase = SignalColumns.ABSENT;
    for (int i = 0; i < signals.size(); i++) {
      SignalColumns columns = signals.get(i);
      double codeMeters = value(columns.code(), layout);
      // Version 2 has one phase for each band. It is given to the best code that this satellite has
      // in the band.
      boolean phaseOfOtherCode =
          sharedPhase
              && (columns.phase() == takenPhase
                  || (Double.isNaN(codeMeters) && nextHasCode(signals, i)));
      int phase = phaseOfOtherCode ? SignalColumns.ABSENT : columns.phase();
      takenPhase = phaseOfOtherCode ? takenPhase : phase;
      double phaseCycles = value(phase, layout);
      int indicator = phase == SignalColumns.ABSENT ? 0 : indicators[phase];
      int key = satellite.index() * Signal.COUNT + columns.signal().index();
      boolean slip = (indicator & SLIP) != 0 || pendingSlips[key];
      boolean hasPhase = !Double.isNaN(phaseCycles);
      pendingSlips[key] = slip && !hasPhase;
      if (hasPhase || !Double.isNaN(codeMeters)) {
        observations.add(
            new Observation(
                columns.signal(),
                codeMeters,
                phaseCycles,
                phaseOfOtherCode ? Double.NaN : value(columns.strength(), layout),
                slip && hasPhase,
                (indicator & HALF_CYCLE) != 0));
      }
    }
    SatelliteObservations row =
        new SatelliteObservations(satellite, header.glonassChannel(satellite), observations);
    if (rows.contradicts(row)) {
      warn(
          "rinex_two_rows",
          satellite
              + " has more than one row in an epoch, with different values for one signal; the first is used");
    } else if (!observations.isEmpty()) {
      rows.add(row);
    }
  }

  private boolean nextHasCode(List<SignalColumns> signals, int index) {
    return index + 1 < signals.size()
        && signals.get(index + 1).phase() == signals.get(index).phase()
        && values[signals.get(index + 1).code()] != 0;
  }

  private double value(int type, ObservationTypes.TypeLayout layout) {
    return type == SignalColumns.ABSENT || values[type] == 0
        ? Double.NaN
        : values[type] / layout.divisors()[type];
  }

  /** Ends a record. One that repeats the time tag of the one before adds to it. */
  void end() {
    if (rows.satellites().isEmpty()) {
      return;
    }
    if (!time.equals(heldTime)) {
      flush();
      held = rows;
      heldTime = time;
      heldRestart = restart;
      restart = false;
      delivered = false;
    } else if (rows.satellites().stream().anyMatch(held::contradicts)) {
      warn(
          "rinex_two_records",
          "two records have one time tag and different values for one signal; the first is used");
    } else if (!delivered) {
      rows.satellites().forEach(held::add);
    } else if (!held.satellites().containsAll(rows.satellites())) {
      warn(
          "rinex_record_after_event",
          "an event stands between two records of one time tag; the first is used");
    }
  }

  /** Delivers the epoch that is waiting, if there is one. */
  void flush() {
    if (!delivered) {
      delivered = true;
      listener.accept(
          new EpochMessage(new Epoch(heldTime, held.satellites(), heldRestart, Smoothing.NONE)));
    }
  }

  private void warn(String key, String cause) {
    listener.accept(NoticeMessage.warning(key, Text.printable(lines.where() + ": " + cause)));
  }
}
