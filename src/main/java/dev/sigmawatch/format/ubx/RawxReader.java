package dev.sigmawatch.format.ubx;

import static dev.sigmawatch.format.ubx.UbxMessage.unsignedByte;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.Smoothing;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns RXM-RAWX into epochs. A receiver sends one message for each, and a converter may send
 * several.
 */
final class RawxReader {
  /** The year 2171. A week much later than this overflows a GpsTime. */
  private static final int MAX_WEEK = 9999;

  /**
   * Limits of plausible values: no receiver's clock is a second off, and no phase counts this far.
   */
  private static final double MAX_CODE_METERS = 1e9;

  private static final double MAX_PHASE_CYCLES = 1e12;

  private static final Notice NOT_TRACKING =
      Notice.warning(
          "ubx-not-tracking",
          "the receiver sends RXM-RAWX without a date or without satellites, as it does after a"
              + " cold start; if this lasts, check the antenna and its cable");

  private static final Notice SPLIT =
      Notice.warning(
          "ubx-split-epoch",
          "an epoch came in more RXM-RAWX messages than the one before, and only its first part is used; the following epochs are merged");

  private final ReceiverListener listener;

  /** By satellite, then by sigId. */
  private final @Nullable CarrierLock[] locks =
      new CarrierLock[Satellite.COUNT * UbxSystem.SIGNAL_IDS];

  private final BitSet unknownSignalsReported = new BitSet();
  private @Nullable GpsTime lastTime;
  private boolean tracking = true;

  // The signals that the messages of the last time tag held, and those not yet delivered.
  private final BitSet signalsSeen = new BitSet();
  private List<SatelliteObservations> pending = new ArrayList<>();
  private int parts;

  /**
   * The number of messages in an epoch, learnt from the stream so that a complete epoch is
   * delivered at once.
   */
  private int expectedParts = 1;

  RawxReader(ReceiverListener listener) {
    this.listener = listener;
  }

  /** The time of the last epoch. */
  @Nullable GpsTime lastTime() {
    return lastTime;
  }

  /** False if the message is malformed. */
  boolean read(ByteBuffer payload) {
    double secondsOfWeek = payload.getDouble(Rawx.SECONDS_OF_WEEK);
    int week = payload.getChar(Rawx.WEEK);
    int end = Rawx.HEADER_BYTES + unsignedByte(payload, Rawx.BLOCK_COUNT) * Rawx.BLOCK_BYTES;
    // The receiver's clock may stand just outside the week that it names.
    boolean inWeek = secondsOfWeek > -1 && secondsOfWeek < GpsTime.SECONDS_PER_WEEK + 1;
    if (payload.limit() < end || !inWeek || week > MAX_WEEK) {
      return false;
    }
    GpsTime time = GpsTime.of(week, secondsOfWeek);
    boolean sameEpoch = time.equals(lastTime);
    if (!sameEpoch) {
      expectedParts = pending.isEmpty() ? expectedParts : parts;
      flush();
      signalsSeen.clear();
      parts = 0;
    }
    if (!addsSignals(payload, end) && sameEpoch) {
      return true;
    }
    if (++parts > expectedParts) {
      expectedParts = parts;
      listener.notice(SPLIT);
      return true;
    }
    for (int at = Rawx.HEADER_BYTES; at < end && time.isDated(); at += Rawx.BLOCK_BYTES) {
      readBlock(payload, at, time, pending);
    }
    if (!pending.isEmpty()) {
      lastTime = time;
    } else if (tracking) {
      listener.notice(NOT_TRACKING);
    }
    tracking = !pending.isEmpty();
    if (parts == expectedParts) {
      flush();
    }
    return true;
  }

  /** Delivers what has come of the last epoch, unless that is done. */
  void flush() {
    if (lastTime != null && !pending.isEmpty()) {
      Epoch epoch = new Epoch(lastTime, pending, false, Smoothing.NONE);
      pending = new ArrayList<>(epoch.satellites().size());
      listener.accept(new EpochMessage(epoch));
    }
  }

  /** Notes the signals of a message, and says whether any is new to its epoch. */
  private boolean addsSignals(ByteBuffer payload, int end) {
    int before = signalsSeen.cardinality();
    for (int at = Rawx.HEADER_BYTES; at < end; at += Rawx.BLOCK_BYTES) {
      Satellite satellite =
          UbxSystem.satellite(
              unsignedByte(payload, at + Rawx.GNSS_ID), unsignedByte(payload, at + Rawx.SV_ID));
      if (satellite != null) {
        signalsSeen.set(
            satellite.index() * UbxSystem.SIGNAL_IDS
                + unsignedByte(payload, at + Rawx.SIGNAL_ID) % UbxSystem.SIGNAL_IDS);
      }
    }
    return signalsSeen.cardinality() > before;
  }

  private void readBlock(
      ByteBuffer payload, int at, GpsTime time, List<SatelliteObservations> satellites) {
    UbxSystem system = UbxSystem.of(unsignedByte(payload, at + Rawx.GNSS_ID));
    if (system == null) {
      return;
    }
    Satellite satellite =
        UbxSystem.satellite(system.gnssId, unsignedByte(payload, at + Rawx.SV_ID));
    // Version 0 comes from single-band receivers, and has a reserved byte in this place.
    int sigId = payload.get(Rawx.VERSION) == 0 ? 0 : unsignedByte(payload, at + Rawx.SIGNAL_ID);
    Signal signal = system.signal(sigId);
    if (signal == null) {
      reportUnknown(system, sigId);
    }
    if (satellite == null || signal == null) {
      return;
    }
    int status = unsignedByte(payload, at + Rawx.TRACKING);
    double codeMeters = codeMeters(payload, at, status);
    // RTKLIB too moves the receiver's D2 phase by half a cycle, to match other makes.
    double phaseCycles = phaseCycles(payload, at, status) + (system.isBeidouD2(sigId) ? 0.5 : 0);
    boolean hasCode = !Double.isNaN(codeMeters);
    boolean hasPhase = !Double.isNaN(phaseCycles);
    int lockMillis = payload.getChar(at + Rawx.LOCK_MILLIS);
    boolean slip = lock(satellite, sigId).slipped(time, lockMillis, status, hasCode && hasPhase);
    if (!hasCode && !hasPhase) {
      return;
    }
    int cn0DbHz = unsignedByte(payload, at + Rawx.CN0);
    SatelliteObservations observed =
        entry(satellites, satellite, unsignedByte(payload, at + Rawx.FREQUENCY_ID));
    if (observed.find(signal) == null) {
      observed
          .observations()
          .add(
              new Observation(
                  signal,
                  codeMeters,
                  phaseCycles,
                  cn0DbHz == 0 ? Double.NaN : cn0DbHz,
                  hasPhase && slip,
                  hasPhase && (status & Rawx.HALF_CYCLE_RESOLVED) == 0,
                  lockMillis / 1000.0));
    }
  }

  private static double codeMeters(ByteBuffer payload, int at, int status) {
    double meters = payload.getDouble(at + Rawx.CODE);
    boolean valid =
        (status & Rawx.CODE_VALID) != 0 && meters != 0 && Math.abs(meters) < MAX_CODE_METERS;
    return valid ? meters : Double.NaN;
  }

  private static double phaseCycles(ByteBuffer payload, int at, int status) {
    double cycles = payload.getDouble(at + Rawx.PHASE);
    // A missing phase is zero, or -0.5 once the half cycle has been subtracted from it.
    boolean valid =
        (status & Rawx.PHASE_VALID) != 0
            && (payload.get(at + Rawx.PHASE_DEVIATION) & 0x0F) != Rawx.INVALID_DEVIATION
            && cycles != 0
            && cycles != -0.5
            && Math.abs(cycles) < MAX_PHASE_CYCLES;
    return valid ? cycles : Double.NaN;
  }

  private CarrierLock lock(Satellite satellite, int sigId) {
    int index = satellite.index() * UbxSystem.SIGNAL_IDS + sigId;
    CarrierLock lock = locks[index];
    if (lock == null) {
      lock = new CarrierLock();
      locks[index] = lock;
    }
    return lock;
  }

  /** The blocks of one satellite are scattered over the message. */
  private static SatelliteObservations entry(
      List<SatelliteObservations> satellites, Satellite satellite, int frequencyId) {
    for (int i = satellites.size() - 1; i >= 0; i--) {
      if (satellites.get(i).satellite().equals(satellite)) {
        return satellites.get(i);
      }
    }
    boolean hasChannel =
        satellite.constellation() == Constellation.GLONASS
            && frequencyId <= UbxSystem.MAX_FREQUENCY_ID;
    int channel =
        hasChannel ? frequencyId - UbxSystem.CHANNEL_OFFSET : SatelliteObservations.NO_CHANNEL;
    SatelliteObservations added = new SatelliteObservations(satellite, channel, new ArrayList<>(3));
    satellites.add(added);
    return added;
  }

  private void reportUnknown(UbxSystem system, int sigId) {
    int key = system.gnssId << 8 | sigId;
    if (!unknownSignalsReported.get(key)) {
      unknownSignalsReported.set(key);
      String signal = system.constellation.label() + " sigId " + sigId;
      listener.notice(
          Notice.info("ubx-unknown-signal", "RXM-RAWX: " + signal + " is unknown and skipped"));
    }
  }

  /**
   * Follows the lock time and half-cycle flags of one signal, to tell when its carrier may slip.
   */
  private static final class CarrierLock {
    private @Nullable GpsTime lastSeen;
    private int lastLockMillis;
    private int lastTracking;

    /** A possible slip that has not been reported yet, because no measurement was usable. */
    private boolean slipPending;

    /**
     * Takes the next measurement.
     *
     * @param usable it has both code and phase, so the monitor will see its slip flag
     * @return whether the carrier may have slipped since the last usable measurement
     */
    boolean slipped(GpsTime time, int lockMillis, int tracking, boolean usable) {
      slipPending |= lockMillis == 0;
      if (lastSeen != null) {
        long gapMillis = Math.round(time.secondsSince(lastSeen) * 1000);
        // The lock time saturates at 64.5 s, so an unchanged one does not mean a slip.
        slipPending |= lockMillis < lastLockMillis || lockMillis < gapMillis || gapMillis < 0;
        int halfCycleBits = Rawx.HALF_CYCLE_RESOLVED | Rawx.HALF_CYCLE_SUBTRACTED;
        slipPending |= ((tracking ^ lastTracking) & halfCycleBits) != 0;
      }
      lastSeen = time;
      lastLockMillis = lockMillis;
      lastTracking = tracking;
      boolean slipped = slipPending;
      slipPending &= !usable;
      return slipped;
    }
  }
}
