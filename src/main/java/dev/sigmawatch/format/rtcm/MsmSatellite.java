package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.util.Arrays;

/** One satellite's ranges as an MSM carries them, and the tracking state behind its lock times. */
final class MsmSatellite {
  /** A phase that starts further than this from its code is moved next to it by whole cycles. */
  private static final double ALIGN_METERS = 600;

  /** No noise fault is this large, but a clock step in the code alone is. */
  private static final double REALIGN_METERS = 100_000;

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
  }

  final int number;
  int glonassChannel;

  /** The signals of this epoch: bit n stands for place n in the signal mask. */
  int signals;

  /** In units of {@link MsmLayout#ROUGH_UNIT_METERS}, or negative if there is no range. */
  long roughRange;

  final Cell[] cells = new Cell[MsmSystem.MAX_SIGNALS];

  MsmSatellite(int number) {
    this.number = number;
    Arrays.setAll(cells, place -> new Cell());
  }

  boolean has(int place) {
    return (signals >>> place & 1) != 0;
  }

  void update(MsmSystem system, SatelliteObservations satellite, long nowMillis, boolean restart) {
    glonassChannel = satellite.glonassChannel();
    signals = 0;
    for (Observation observation : satellite.observations()) {
      int place = system.place(observation.signal());
      if (place >= 0) {
        signals |= 1 << place;
        double wavelength = satellite.wavelengthMeters(observation.signal());
        update(cells[place], observation, wavelength, nowMillis, restart);
      }
    }
    roughRange = chooseRoughRange();
  }

  private static void update(
      Cell cell, Observation observation, double wavelength, long nowMillis, boolean restart) {
    double phaseMeters = observation.phaseCycles() * wavelength;
    double apartMeters = Math.abs(observation.codeMeters() - phaseMeters - cell.shiftMeters);
    if (restart
        || observation.slip()
        || nowMillis < cell.lockedSinceMillis
        || apartMeters > REALIGN_METERS) {
      cell.lockedSinceMillis = nowMillis;
      if (apartMeters > ALIGN_METERS) {
        cell.shiftMeters =
            Math.rint((observation.codeMeters() - phaseMeters) / wavelength) * wavelength;
      }
    }
    cell.codeMeters = observation.codeMeters();
    cell.phaseMeters = phaseMeters + cell.shiftMeters;
    cell.cn0DbHz = observation.cn0DbHz();
    cell.halfCycle = observation.halfCycleUnresolved();
    cell.lockMillis = nowMillis - cell.lockedSinceMillis;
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

  /** The values that a rough range leaves outside their fields. A phase outweighs all codes. */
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
