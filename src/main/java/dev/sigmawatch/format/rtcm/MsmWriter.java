package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.RtcmDetails;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.Smoothing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Turns one station's epochs, taken in order, into Multiple Signal Messages. */
final class MsmWriter {
  private static final List<Smoothing.Interval> SMOOTHINGS = List.of(Smoothing.Interval.values());
  private static final int UNKNOWN_CHANNEL = 15;

  /**
   * How far a phase may be from its code before it is moved next to it by whole cycles.
   *
   * @param atStartMeters at the start of a lock
   * @param laterMeters during a lock, which then starts again
   */
  record PhaseLimits(double atStartMeters, double laterMeters) {
    /** A clock step in the code alone ends a lock, but no simulated fault of the code does. */
    static final PhaseLimits SIMULATOR = new PhaseLimits(600, 100_000);

    /** A phase is moved only if its field, which spans 1,171 m, could not hold it. */
    static final PhaseLimits RELAY = new PhaseLimits(1170, 1170);
  }

  /** The satellites of one message, and the signals that any of them has. */
  private record MessageContent(MsmSystem system, List<MsmSatellite> satellites, int signals) {}

  private final int level;
  private final PhaseLimits limits;
  private final MsmLayout layout;
  private final MsmSatellite[] tracked = new MsmSatellite[Satellite.COUNT];

  MsmWriter(int level, PhaseLimits limits) {
    this.limits = limits;
    this.level = level;
    this.layout = MsmLayout.of(level);
  }

  List<byte[]> payloads(Epoch epoch, RtcmDetails details) {
    List<MessageContent> parts = new ArrayList<>();
    for (MsmSystem system : MsmSystem.all()) {
      split(system, update(system, epoch), parts);
    }
    if (parts.isEmpty()) {
      parts.add(new MessageContent(MsmSystem.all().get(0), List.of(), 0));
    }
    List<byte[]> payloads = new ArrayList<>();
    for (MessageContent part : parts) {
      Bits.Writer out = new Bits.Writer();
      writeHeader(out, part, epoch, details, payloads.size() + 1 < parts.size());
      writeData(out, part);
      payloads.add(out.toBytes());
    }
    return payloads;
  }

  private List<MsmSatellite> update(MsmSystem system, Epoch epoch) {
    List<MsmSatellite> inView = new ArrayList<>();
    for (SatelliteObservations observed : epoch.satellites()) {
      Satellite satellite = observed.satellite();
      if (satellite.constellation() != system.constellation) {
        continue;
      }
      if (tracked[satellite.index()] == null) {
        tracked[satellite.index()] = new MsmSatellite(satellite.number(), limits);
      }
      MsmSatellite state = tracked[satellite.index()];
      state.update(system, observed, epoch);
      if (state.signals != 0) {
        inView.add(state);
      }
    }
    inView.sort(Comparator.comparingInt(satellite -> satellite.number));
    return inView;
  }

  private static void split(
      MsmSystem system, List<MsmSatellite> satellites, List<MessageContent> parts) {
    int start = 0;
    int signals = 0;
    for (int i = 0; i < satellites.size(); i++) {
      int own = satellites.get(i).signals;
      if ((i - start + 1) * Integer.bitCount(signals | own) > MsmLayout.MAX_CELLS) {
        parts.add(new MessageContent(system, satellites.subList(start, i), signals));
        start = i;
        signals = 0;
      }
      signals |= own;
    }
    if (signals != 0) {
      parts.add(new MessageContent(system, satellites.subList(start, satellites.size()), signals));
    }
  }

  private void writeHeader(
      Bits.Writer out, MessageContent part, Epoch epoch, RtcmDetails details, boolean more) {
    out.put(12, part.system.baseType + level).put(12, details.stationId());
    out.put(30, TimeTags.msmTag(part.system.constellation, epoch.time())).flag(more);
    out.put(10, 0); // issue of data, reserved
    out.put(
        5,
        details.headerFlags().getOrDefault(part.system.constellation, RtcmDetails.UNKNOWN_FLAGS));
    out.put(3, SMOOTHINGS.indexOf(epoch.smoothing().of(part.system.constellation)));
    long mask = 0;
    for (MsmSatellite satellite : part.satellites) {
      mask |= Long.MIN_VALUE >>> (satellite.number - 1);
    }
    out.put(32, mask >>> 32).put(32, mask).put(32, Integer.reverse(part.signals));
  }

  private void writeData(Bits.Writer out, MessageContent part) {
    List<MsmSatellite.Cell> cells = new ArrayList<>();
    double[] roughMeters = new double[MsmLayout.MAX_CELLS];
    for (MsmSatellite satellite : part.satellites) {
      for (int rest = part.signals; rest != 0; rest &= rest - 1) {
        int place = Integer.numberOfTrailingZeros(rest);
        out.flag(satellite.has(place));
        if (satellite.has(place)) {
          roughMeters[cells.size()] = satellite.roughRange * MsmLayout.ROUGH_UNIT_METERS;
          cells.add(satellite.cells[place]);
        }
      }
    }
    writeSatellites(out, part);
    for (int i = 0; i < cells.size(); i++) {
      double fine = cells.get(i).codeMeters - roughMeters[i];
      putOrInvalid(out, layout.codeBits(), fine / layout.codeUnitMeters());
    }
    for (int i = 0; i < cells.size(); i++) {
      double fine = cells.get(i).phaseMeters - roughMeters[i];
      putOrInvalid(out, layout.phaseBits(), fine / layout.phaseUnitMeters());
    }
    cells.forEach(cell -> out.put(layout.lock().bits, layout.lock().indicator(cell.lockMillis)));
    cells.forEach(cell -> out.flag(cell.halfCycle));
    for (MsmSatellite.Cell cell : cells) {
      long units = Math.round(cell.cn0DbHz / layout.cn0UnitDbHz()); // NaN gives 0, "not computed"
      out.put(layout.cn0Bits(), Math.max(0, Math.min(units, (1L << layout.cn0Bits()) - 1)));
    }
    if (layout.rates()) {
      cells.forEach(cell -> putOrInvalid(out, MsmLayout.FINE_RATE_BITS, Double.NaN));
    }
  }

  private void writeSatellites(Bits.Writer out, MessageContent part) {
    for (MsmSatellite satellite : part.satellites) {
      long whole = satellite.roughRange >> MsmLayout.ROUGH_RANGE_BITS;
      out.put(MsmLayout.WHOLE_MILLIS_BITS, whole < 0 ? MsmLayout.INVALID_WHOLE_MILLIS : whole);
    }
    if (layout.rates()) {
      boolean glonass = part.system.constellation == Constellation.GLONASS;
      part.satellites.forEach(s -> out.put(MsmLayout.INFO_BITS, glonass ? channelField(s) : 0));
    }
    part.satellites.forEach(s -> out.put(MsmLayout.ROUGH_RANGE_BITS, s.roughRange));
    if (layout.rates()) {
      part.satellites.forEach(s -> putOrInvalid(out, MsmLayout.ROUGH_RATE_BITS, Double.NaN));
    }
  }

  private static int channelField(MsmSatellite satellite) {
    return satellite.glonassChannel == SatelliteObservations.NO_CHANNEL
        ? UNKNOWN_CHANNEL
        : satellite.glonassChannel + GlonassMessage.CHANNEL_OFFSET;
  }

  private static void putOrInvalid(Bits.Writer out, int bits, double units) {
    double rounded = Math.rint(units);
    int invalid = MsmLayout.invalid(bits);
    out.put(bits, Math.abs(rounded) < -invalid ? (long) rounded : invalid);
  }

  /**
   * One satellite's ranges as an MSM carries them, and the tracking state behind its lock times.
   */
  private static final class MsmSatellite {
    private static final double CODE_SPAN_METERS = MsmLayout.ROUGH_UNIT_METERS * 0.9999;
    private static final double PHASE_SPAN_METERS = 4 * CODE_SPAN_METERS;

    /** One signal. */
    static final class Cell {
      double codeMeters;
      double phaseMeters;
      double cn0DbHz;
      boolean halfCycle;
      long lockMillis;
      private long lockedSinceMillis = Long.MAX_VALUE;
      private double shiftMeters;

      /** Whether the phase has been written as given, and with no slip, since it was first seen. */
      private boolean untouched = true;
    }

    final int number;
    private final PhaseLimits limits;
    int glonassChannel;

    /** The signals of this epoch: bit n stands for place n in the signal mask. */
    int signals;

    /** In units of {@link MsmLayout#ROUGH_UNIT_METERS}, or negative if there is no range. */
    long roughRange;

    final Cell[] cells = new Cell[MsmSystem.MAX_SIGNALS];

    MsmSatellite(int number, PhaseLimits limits) {
      this.limits = limits;
      this.number = number;
      Arrays.setAll(cells, place -> new Cell());
    }

    boolean has(int place) {
      return (signals >>> place & 1) != 0;
    }

    void update(MsmSystem system, SatelliteObservations satellite, Epoch epoch) {
      glonassChannel = satellite.glonassChannel();
      signals = 0;
      for (Observation observation : satellite.observations()) {
        int place = system.place(observation.signal());
        if (place >= 0) {
          signals |= 1 << place;
          double wavelength = satellite.wavelengthMeters(observation.signal());
          update(cells[place], observation, wavelength, epoch);
        }
      }
      roughRange = chooseRoughRange();
    }

    private void update(Cell cell, Observation observation, double wavelength, Epoch epoch) {
      long nowMillis = TimeTags.millis(epoch.time());
      double phaseMeters = observation.phaseCycles() * wavelength;
      double codeLessPhase = observation.codeMeters() - phaseMeters;
      double apartMeters = Math.abs(codeLessPhase - cell.shiftMeters);
      boolean slip = epoch.restart() || observation.slip();
      if (slip || nowMillis < cell.lockedSinceMillis || apartMeters > limits.laterMeters()) {
        cell.lockedSinceMillis = nowMillis;
        if (apartMeters > limits.atStartMeters()) {
          cell.shiftMeters = Math.rint(codeLessPhase / wavelength) * wavelength;
        }
        cell.untouched &= !slip && cell.shiftMeters == 0;
      }
      // A tag holds whole milliseconds. Rounding it resets the receiver's clock, and so every
      // range.
      double roundingMeters =
          (nowMillis * 1_000_000 - epoch.time().nanos()) * 1e-6 * Signal.METERS_PER_MILLISECOND;
      cell.codeMeters = observation.codeMeters() + roundingMeters;
      cell.phaseMeters = phaseMeters + cell.shiftMeters + roundingMeters;
      cell.cn0DbHz = observation.cn0DbHz();
      cell.halfCycle = observation.halfCycleUnresolved();
      cell.lockMillis = nowMillis - cell.lockedSinceMillis;
      if (!Double.isNaN(observation.lockSeconds())) {
        long givenMillis = Math.round(observation.lockSeconds() * 1000);
        cell.lockMillis = cell.untouched ? givenMillis : Math.min(givenMillis, cell.lockMillis);
      }
    }

    /**
     * Of the rough ranges that keep the phases valid, the one that keeps most codes valid. A code
     * that is far off is then sent as invalid, and no phase is.
     */
    private long chooseRoughRange() {
      double anchorMeters = Double.NaN;
      for (int rest = signals; rest != 0; rest &= rest - 1) {
        Cell cell = cells[Integer.numberOfTrailingZeros(rest)];
        if (Double.isFinite(cell.phaseMeters)) {
          anchorMeters = cell.phaseMeters;
          break;
        }
        anchorMeters = Double.isFinite(anchorMeters) ? anchorMeters : cell.codeMeters;
      }
      if (!Double.isFinite(anchorMeters)) {
        return -1;
      }
      long nearest = Math.round(anchorMeters / MsmLayout.ROUGH_UNIT_METERS);
      long best = nearest;
      int bestLoss = loss(best);
      for (long rough = nearest - 4; rough <= nearest + 4 && bestLoss > 0; rough++) {
        if (loss(rough) < bestLoss) {
          best = rough;
          bestLoss = loss(rough);
        }
      }
      return best >> MsmLayout.ROUGH_RANGE_BITS < MsmLayout.INVALID_WHOLE_MILLIS ? best : -1;
    }

    /**
     * The values that a rough range leaves outside their fields. One lost phase counts for more
     * than all codes.
     */
    private int loss(long rough) {
      double roughMeters = rough * MsmLayout.ROUGH_UNIT_METERS;
      int loss = 0;
      for (int rest = signals; rest != 0; rest &= rest - 1) {
        Cell cell = cells[Integer.numberOfTrailingZeros(rest)];
        loss += Math.abs(cell.phaseMeters - roughMeters) > PHASE_SPAN_METERS ? cells.length + 1 : 0;
        loss += Math.abs(cell.codeMeters - roughMeters) > CODE_SPAN_METERS ? 1 : 0;
      }
      return loss;
    }
  }
}
