package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.rtcm.RtcmEpochBuilder.CarrierHistory;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the body of a 1002, 1004, 1010 or 1012 whose length {@link MessageHeader} has checked. */
final class LegacyReader {
  /** How the four messages differ. */
  record LegacyLayout(boolean glonass, boolean dual) {
    private static final LegacyLayout[] ALL = {
      new LegacyLayout(false, false), new LegacyLayout(false, true),
      new LegacyLayout(true, false), new LegacyLayout(true, true)
    };

    static LegacyLayout of(int type) {
      return ALL[(type >= 1009 ? 2 : 0) + (type == 1004 || type == 1012 ? 1 : 0)];
    }

    int bitsPerSatellite() {
      return (glonass ? 79 : 74) + (dual ? 51 : 0);
    }
  }

  // By code indicator: DF010 and DF039, DF016, DF046.
  private static final List<Signal> L1 = List.of(Signal.of("1C"), Signal.of("1P"));
  private static final List<Signal> GPS_L2 =
      List.of(Signal.of("2X"), Signal.of("2P"), Signal.of("2D"), Signal.of("2W"));
  private static final List<Signal> GLONASS_L2 = List.of(Signal.of("2C"), Signal.of("2P"));

  /** Signal 2D has no ID in the MSM signal mask, so its carrier history uses a reserved one. */
  private static final int SPARE_PLACE = 0;

  private static final int FIRST_SBAS_ID = 40;
  private static final double CODE_UNIT_METERS = 0.02;
  private static final double PHASE_UNIT_METERS = 0.0005;
  private static final int ROLLOVER_CYCLES = 1500;

  /** Well above any ionospheric change, and well below the 81 m between the two rollovers. */
  private static final double GEOMETRY_FREE_LIMIT_METERS = 20;

  /** One frequency of the satellite being read. */
  private static final class LegacyBand {
    Signal signal = L1.get(0);
    double codeMinusL1Meters;
    double phaseMinusL1Meters;
    int lock;
    double cn0DbHz;
    double wavelengthMeters;
    @Nullable CarrierHistory history;
    boolean slip;

    /** The change of phase minus code since the last epoch of this arc; NaN if there is none. */
    double stepMeters;

    double rolloverMeters() {
      return ROLLOVER_CYCLES * wavelengthMeters;
    }
  }

  private final RtcmEpochBuilder epoch;
  private final LegacyBand first = new LegacyBand();
  private final LegacyBand second = new LegacyBand();

  LegacyReader(RtcmEpochBuilder epoch) {
    this.epoch = epoch;
  }

  /** Adds a message, from its first bit, to the epoch. */
  void read(MsmSystem system, Bits.Reader in) {
    LegacyLayout layout = LegacyLayout.of(in.unsigned(12));
    in.skip(layout.glonass ? 40 : 43); // station, time tag, synchronous flag
    int count = in.unsigned(5);
    in.skip(4); // smoothing
    for (int i = 0; i < count; i++) {
      readSatellite(system, layout, in);
    }
  }

  private void readSatellite(MsmSystem system, LegacyLayout layout, Bits.Reader in) {
    int id = in.unsigned(6);
    first.signal = L1.get(in.unsigned(1));
    int channel =
        layout.glonass ? GlonassMessage.channel(in.unsigned(5)) : SatelliteObservations.NO_CHANNEL;
    double codeMeters = in.unsigned(layout.glonass ? 25 : 24) * CODE_UNIT_METERS;
    readPhaseAndLock(first, in);
    int wholeMillis = layout.glonass ? 2 * in.unsigned(7) : in.unsigned(8);
    codeMeters += wholeMillis * Signal.METERS_PER_MILLISECOND;
    readStrength(first, in);
    second.codeMinusL1Meters = Double.NaN;
    second.phaseMinusL1Meters = Double.NaN;
    if (layout.dual) {
      int indicator = in.unsigned(2);
      second.signal =
          layout.glonass ? GLONASS_L2.get(Math.min(indicator, 1)) : GPS_L2.get(indicator);
      second.codeMinusL1Meters = MsmReader.fine(in.unsigned(14), 14, CODE_UNIT_METERS);
      readPhaseAndLock(second, in);
      readStrength(second, in);
    }
    if (id == 0 || id >= FIRST_SBAS_ID) {
      return;
    }
    Satellite satellite = Satellite.of(system.constellation, id);
    if (system.constellation == Constellation.GLONASS) {
      epoch.learnChannel(satellite, channel);
      channel = epoch.channel(satellite);
    }
    follow(first, system, satellite, channel);
    follow(second, system, satellite, channel);
    unwrap();
    deliver(first, satellite, channel, codeMeters);
    deliver(second, satellite, channel, codeMeters);
  }

  private static void readPhaseAndLock(LegacyBand band, Bits.Reader in) {
    band.phaseMinusL1Meters = MsmReader.fine(in.unsigned(20), 20, PHASE_UNIT_METERS);
    band.lock = in.unsigned(LockScale.LEGACY.bits);
  }

  private static void readStrength(LegacyBand band, Bits.Reader in) {
    int quarters = in.unsigned(8);
    band.cn0DbHz = quarters == 0 ? Double.NaN : quarters / 4.0;
  }

  private void follow(LegacyBand band, MsmSystem system, Satellite satellite, int channel) {
    band.wavelengthMeters = band.signal.wavelengthMeters(system.constellation, channel);
    boolean hasPhase = !Double.isNaN(band.phaseMinusL1Meters + band.wavelengthMeters);
    boolean present = hasPhase || !Double.isNaN(band.codeMinusL1Meters);
    int place = Math.max(system.place(band.signal), SPARE_PLACE);
    CarrierHistory history = present ? epoch.claim(satellite, place) : null;
    band.history = history;
    band.slip = false;
    band.stepMeters = Double.NaN;
    if (history == null || !hasPhase) {
      return;
    }
    boolean known = history.hasPhase();
    band.slip = history.slipped(epoch.nowMillis(), LockScale.LEGACY, band.lock, false);
    if (known && !band.slip) {
      band.stepMeters =
          band.phaseMinusL1Meters + history.unwrapMeters - history.phaseMinusCodeMeters;
    } else {
      history.unwrapMeters = 0;
    }
  }

  /**
   * Undoes the 1500-cycle rollovers of phase minus code. A large code fault looks like a rollover,
   * and undoing it would break the arc and hide the fault. So where both carriers continue, the
   * rollovers are found from the geometry-free phase, which does not contain the code.
   */
  private void unwrap() {
    for (int a = -1; a <= 1; a++) {
      for (int b = -1; b <= 1; b++) {
        double firstStep = first.stepMeters - a * first.rolloverMeters();
        double secondStep = second.stepMeters - b * second.rolloverMeters();
        if (Math.abs(firstStep - secondStep) < GEOMETRY_FREE_LIMIT_METERS) {
          undo(first, a);
          undo(second, b);
          return;
        }
      }
    }
    undo(first, Math.round(first.stepMeters / first.rolloverMeters()));
    undo(second, Math.round(second.stepMeters / second.rolloverMeters()));
  }

  private static void undo(LegacyBand band, long rollovers) {
    if (band.history != null && rollovers != 0) {
      band.history.unwrapMeters -= rollovers * band.rolloverMeters();
    }
  }

  private void deliver(LegacyBand band, Satellite satellite, int channel, double l1CodeMeters) {
    CarrierHistory history = band.history;
    if (history == null) {
      return;
    }
    double phaseMinusCode = band.phaseMinusL1Meters + history.unwrapMeters;
    if (!Double.isNaN(phaseMinusCode)) {
      history.phaseMinusCodeMeters = phaseMinusCode;
    }
    double codeMeters = l1CodeMeters + band.codeMinusL1Meters;
    double phaseCycles = (l1CodeMeters + phaseMinusCode) / band.wavelengthMeters;
    Observation observation =
        new Observation(
            band.signal,
            codeMeters,
            phaseCycles,
            band.cn0DbHz,
            band.slip,
            false,
            LockScale.LEGACY.minimumMillis(band.lock) / 1000.0);
    epoch.add(satellite, channel, 2, observation);
  }
}
