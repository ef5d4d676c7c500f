package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.rtcm.RtcmEpochBuilder.CarrierHistory;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the body of an MSM4 to MSM7 whose length {@link MessageHeader} has checked. */
final class MsmReader {
  private static final int MASKS_START = MsmLayout.HEADER_BITS - 96;

  private final RtcmEpochBuilder epoch;
  private final Consumer<Notice> notices;

  // Each field comes as a complete array, by satellite and then by cell. These say how many bits
  // after the masks each array of the present message starts.
  private int infos;
  private int roughRanges;
  private int codes;
  private int phases;
  private int locks;
  private int halfCycles;
  private int cn0s;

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
    locateArrays(layout, Long.bitCount(satellites), Long.bitCount(cells));

    int cell = 0;
    for (int row = 0; satellites != 0; row++, satellites &= satellites - 1) {
      Satellite satellite =
          Satellite.of(system.constellation, Long.numberOfTrailingZeros(satellites) + 1);
      if (layout.rates() && system.constellation == Constellation.GLONASS) {
        epoch.learnChannel(
            satellite, GlonassMessage.channel(entry(in, infos, row, MsmLayout.INFO_BITS)));
      }
      int channel = epoch.channel(satellite);
      double roughMeters = roughMeters(in, row);
      for (int rest = signals; rest != 0; rest &= rest - 1, cells >>>= 1) {
        if ((cells & 1) == 0) {
          continue;
        }
        int place = Integer.numberOfTrailingZeros(rest);
        Signal signal = system.signal(place);
        if (signal == null) {
          reportUnknown(system.constellation, place);
        } else if (!Double.isNaN(roughMeters)) {
          CarrierHistory history = epoch.claim(satellite, place);
          double wavelength = signal.wavelengthMeters(system.constellation, channel);
          Observation found =
              history == null
                  ? null
                  : observation(layout, in, cell, signal, history, roughMeters, wavelength);
          if (found != null) {
            epoch.add(satellite, channel, signalCount, found);
          }
        }
        cell++;
      }
    }
  }

  private void locateArrays(MsmLayout layout, int satellites, int cells) {
    infos = satellites * MsmLayout.WHOLE_MILLIS_BITS;
    roughRanges = infos + (layout.rates() ? satellites * MsmLayout.INFO_BITS : 0);
    codes = satellites * layout.bitsPerSatellite();
    phases = codes + cells * layout.codeBits();
    locks = phases + cells * layout.phaseBits();
    halfCycles = locks + cells * layout.lock().bits;
    cn0s = halfCycles + cells;
  }

  private static int entry(Bits.Reader in, int array, int index, int bits) {
    return in.peek(array + index * bits, bits);
  }

  /** NaN if the message marks it as invalid. */
  private double roughMeters(Bits.Reader in, int row) {
    int wholeMillis = entry(in, 0, row, MsmLayout.WHOLE_MILLIS_BITS);
    int rest = entry(in, roughRanges, row, MsmLayout.ROUGH_RANGE_BITS);
    return wholeMillis == MsmLayout.INVALID_WHOLE_MILLIS
        ? Double.NaN
        : ((wholeMillis << MsmLayout.ROUGH_RANGE_BITS) + rest) * MsmLayout.ROUGH_UNIT_METERS;
  }

  /** Null for a cell with neither code nor phase. */
  private @Nullable Observation observation(
      MsmLayout layout,
      Bits.Reader in,
      int cell,
      Signal signal,
      CarrierHistory history,
      double roughMeters,
      double wavelengthMeters) {
    int code = entry(in, codes, cell, layout.codeBits());
    int phase = entry(in, phases, cell, layout.phaseBits());
    if (!isValid(code, layout.codeBits()) && !isValid(phase, layout.phaseBits())) {
      return null;
    }
    int lock = entry(in, locks, cell, layout.lock().bits);
    boolean half = entry(in, halfCycles, cell, 1) != 0;
    int cn0 = entry(in, cn0s, cell, layout.cn0Bits());
    double codeMeters = roughMeters + fine(code, layout.codeBits(), layout.codeUnitMeters());
    double phaseMeters = roughMeters + fine(phase, layout.phaseBits(), layout.phaseUnitMeters());
    double phaseCycles = phaseMeters / wavelengthMeters;
    boolean slip =
        !Double.isNaN(phaseCycles) && history.slipped(epoch.nowMillis(), layout.lock(), lock, half);
    double cn0DbHz = cn0 == 0 ? Double.NaN : cn0 * layout.cn0UnitDbHz();
    double lockSeconds = layout.lock().minimumMillis(lock) / 1000.0;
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
