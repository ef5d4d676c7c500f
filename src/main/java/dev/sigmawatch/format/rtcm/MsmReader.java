package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.Bits;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import java.util.function.Consumer;

/** Reads the body of an MSM4 to MSM7 whose length {@link MessageHeader} has checked. */
final class MsmReader {
  private static final int MASKS_START = MsmLayout.HEADER_BITS - 96;

  private final RtcmEpochBuilder epoch;
  private final Consumer<Notice> notices;

  // Each field comes as a complete array: by satellite, then by cell.
  private final int[] wholeMillis = new int[Satellite.MAX_NUMBER];
  private final int[] info = new int[Satellite.MAX_NUMBER];
  private final int[] roughRange = new int[Satellite.MAX_NUMBER];
  private final int[] code = new int[MsmLayout.MAX_CELLS];
  private final int[] phase = new int[MsmLayout.MAX_CELLS];
  private final int[] lock = new int[MsmLayout.MAX_CELLS];
  private final int[] halfCycle = new int[MsmLayout.MAX_CELLS];
  private final int[] cn0 = new int[MsmLayout.MAX_CELLS];

  /** By constellation, the places in the signal mask that have been reported as unknown. */
  private final int[] reported = new int[Constellation.COUNT];

  MsmReader(RtcmEpochBuilder epoch, Consumer<Notice> notices) {
    this.epoch = epoch;
    this.notices = notices;
  }

  /** Reads a cell mask of up to 64 bits, and returns it with the first cell in the lowest bit. */
  static long cellMask(Bits.Reader in, int bits) {
    int head = bits / 2;
    long mask = in.unsignedLong(head) << (bits - head) | in.unsignedLong(bits - head);
    return Long.reverse(mask) >>> -bits;
  }

  /** Adds a message, from its first bit, to the epoch. */
  void read(MsmSystem system, MsmLayout layout, Bits.Reader in) {
    in.skip(MASKS_START);
    long satellites = cellMask(in, Satellite.MAX_NUMBER);
    int signals = (int) cellMask(in, MsmSystem.MAX_SIGNALS);
    int signalCount = Integer.bitCount(signals);
    long cells = cellMask(in, Long.bitCount(satellites) * signalCount);
    readArrays(layout, in, Long.bitCount(satellites), Long.bitCount(cells));

    int cell = 0;
    for (int row = 0; satellites != 0; row++, satellites &= satellites - 1) {
      Satellite satellite =
          Satellite.of(system.constellation, Long.numberOfTrailingZeros(satellites) + 1);
      if (layout.rates() && system.constellation == Constellation.GLONASS) {
        epoch.learnChannel(satellite, GlonassMessage.channel(info[row]));
      }
      int channel = epoch.channel(satellite);
      double roughMeters =
          ((wholeMillis[row] << MsmLayout.ROUGH_RANGE_BITS) + roughRange[row])
              * MsmLayout.ROUGH_UNIT_METERS;
      for (int rest = signals; rest != 0; rest &= rest - 1, cells >>>= 1) {
        if ((cells & 1) == 0) {
          continue;
        }
        int place = Integer.numberOfTrailingZeros(rest);
        Signal signal = system.signal(place);
        if (signal == null) {
          reportUnknown(system.constellation, place);
        } else if (wholeMillis[row] != MsmLayout.INVALID_WHOLE_MILLIS) {
          CarrierHistory history = epoch.claim(satellite, place);
          double wavelength = signal.wavelengthMeters(system.constellation, channel);
          if (history != null && hasRange(layout, cell)) {
            Observation found = observation(layout, cell, signal, history, roughMeters, wavelength);
            epoch.add(satellite, channel, signalCount, found);
          }
        }
        cell++;
      }
    }
  }

  private void readArrays(MsmLayout layout, Bits.Reader in, int satellites, int cells) {
    in.unsigned(MsmLayout.WHOLE_MILLIS_BITS, wholeMillis, satellites);
    if (layout.rates()) {
      in.unsigned(MsmLayout.INFO_BITS, info, satellites);
    }
    in.unsigned(MsmLayout.ROUGH_RANGE_BITS, roughRange, satellites);
    if (layout.rates()) {
      in.skip(MsmLayout.ROUGH_RATE_BITS * satellites);
    }
    in.unsigned(layout.codeBits(), code, cells);
    in.unsigned(layout.phaseBits(), phase, cells);
    in.unsigned(layout.lock().bits, lock, cells);
    in.unsigned(1, halfCycle, cells);
    in.unsigned(layout.cn0Bits(), cn0, cells);
  }

  private boolean hasRange(MsmLayout layout, int cell) {
    return isValid(code[cell], layout.codeBits()) || isValid(phase[cell], layout.phaseBits());
  }

  private Observation observation(
      MsmLayout layout,
      int cell,
      Signal signal,
      CarrierHistory history,
      double roughMeters,
      double wavelengthMeters) {
    double codeMeters = roughMeters + fine(code[cell], layout.codeBits(), layout.codeUnitMeters());
    double phaseMeters =
        roughMeters + fine(phase[cell], layout.phaseBits(), layout.phaseUnitMeters());
    double phaseCycles = phaseMeters / wavelengthMeters;
    boolean half = halfCycle[cell] != 0;
    boolean slip =
        !Double.isNaN(phaseCycles)
            && history.slipped(epoch.nowMillis(), layout.lock(), lock[cell], half);
    double cn0DbHz = cn0[cell] == 0 ? Double.NaN : cn0[cell] * layout.cn0UnitDbHz();
    double lockSeconds = layout.lock().minimumMillis(lock[cell]) / 1000.0;
    return new Observation(signal, codeMeters, phaseCycles, cn0DbHz, slip, half, lockSeconds);
  }

  /** Scales a signed field. NaN for its most negative value, which in RTCM3 means "invalid". */
  static double fine(int field, int bits, double unit) {
    return isValid(field, bits) ? Bits.signExtend(field, bits) * unit : Double.NaN;
  }

  private static boolean isValid(int field, int bits) {
    return field != 1 << (bits - 1);
  }

  private void reportUnknown(Constellation constellation, int place) {
    if ((reported[constellation.index()] >>> place & 1) == 0) {
      reported[constellation.index()] |= 1 << place;
      String signal = constellation.label() + " signal ID " + (place + 1);
      notices.accept(
          Notice.info(
              "rtcm.unknown_signal." + constellation.letter() + (place + 1),
              signal + " has no standard meaning and is skipped. The other signals are used."));
    }
  }
}
