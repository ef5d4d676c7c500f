package dev.sigmawatch.format.ubx;

import dev.sigmawatch.format.KeplerTerms;
import dev.sigmawatch.format.ubx.Broadcast.TimeScale;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LeapSeconds;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes what a u-blox receiver would send, as whole frames. Use one for each station. */
public final class UbxEncoder {
  private static final int MAX_BLOCKS = 255;

  /** Every orbit but the geostationary ones is inclined by more than 40 degrees. */
  private static final double MAX_GEOSTATIONARY_INCLINATION_RAD = 0.5;

  /** The pages of an ephemeris start on a multiple of this, in every navigation message. */
  private static final int FRAME_SECONDS = 30;

  /** The last slip of each signal, by satellite and then sigId. */
  private final @Nullable GpsTime[] lockedSince =
      new GpsTime[Satellite.COUNT * UbxSystem.SIGNAL_IDS];

  /**
   * RXM-RAWX. A signal that u-blox has no number for is written as the first that it has in the
   * same band, so 2W becomes 2L. Doppler is left at zero.
   */
  public byte[] epoch(Epoch epoch) {
    int signals = 0;
    for (SatelliteObservations satellite : epoch.satellites()) {
      signals += satellite.observations().size();
    }
    ByteBuffer payload =
        UbxMessage.RXM_RAWX.newPayload(Math.min(signals, MAX_BLOCKS) * Rawx.BLOCK_BYTES);
    int at = Rawx.HEADER_BYTES;
    for (SatelliteObservations satellite : epoch.satellites()) {
      UbxSystem system = UbxSystem.of(satellite.satellite().constellation());
      for (Observation observation : satellite.observations()) {
        int sigId = system.nearestSignalId(observation.signal());
        if (sigId >= 0 && at < payload.limit()) {
          int lockMillis = lockMillis(epoch, satellite.satellite(), sigId, observation.slip());
          payload.put(at + Rawx.GNSS_ID, (byte) system.gnssId);
          payload.put(at + Rawx.SV_ID, (byte) satellite.satellite().number());
          payload.put(at + Rawx.SIGNAL_ID, (byte) sigId);
          payload.put(at + Rawx.FREQUENCY_ID, frequencyId(satellite));
          payload.putChar(at + Rawx.LOCK_MILLIS, (char) lockMillis);
          putMeasurement(payload, at, observation);
          at += Rawx.BLOCK_BYTES;
        }
      }
    }
    payload.putDouble(Rawx.SECONDS_OF_WEEK, epoch.time().secondsOfWeek());
    payload.putChar(Rawx.WEEK, (char) epoch.time().week());
    payload.put(Rawx.LEAP_SECONDS, (byte) LeapSeconds.at(epoch.time()));
    payload.put(Rawx.BLOCK_COUNT, (byte) ((at - Rawx.HEADER_BYTES) / Rawx.BLOCK_BYTES));
    payload.put(Rawx.RECEIVER_STATUS, Rawx.LEAP_SECONDS_KNOWN).put(Rawx.VERSION, (byte) 1);
    return UbxMessage.RXM_RAWX.frame(payload.limit(at));
  }

  private static byte frequencyId(SatelliteObservations satellite) {
    if (satellite.satellite().constellation() != Constellation.GLONASS) {
      return 0;
    }
    int channel = satellite.glonassChannel();
    return (byte)
        (channel == SatelliteObservations.NO_CHANNEL ? -1 : channel + UbxSystem.CHANNEL_OFFSET);
  }

  private int lockMillis(Epoch epoch, Satellite satellite, int sigId, boolean slip) {
    int index = satellite.index() * UbxSystem.SIGNAL_IDS + sigId;
    if (slip || epoch.restart()) {
      lockedSince[index] = epoch.time();
    }
    GpsTime since = lockedSince[index];
    return since == null
        ? Rawx.MAX_LOCK_MILLIS
        : (int) Math.min(Math.round(epoch.time().secondsSince(since) * 1000), Rawx.MAX_LOCK_MILLIS);
  }

  private static void putMeasurement(ByteBuffer payload, int at, Observation observation) {
    int status = observation.halfCycleUnresolved() ? 0 : Rawx.HALF_CYCLE_RESOLVED;
    if (Double.isFinite(observation.codeMeters())) {
      payload.putDouble(at + Rawx.CODE, observation.codeMeters());
      status |= Rawx.CODE_VALID;
    }
    if (Double.isFinite(observation.phaseCycles())) {
      payload.putDouble(at + Rawx.PHASE, observation.phaseCycles());
      status |= Rawx.PHASE_VALID;
    }
    payload.put(at + Rawx.CN0, (byte) Math.round(observation.cn0DbHz()));
    payload.put(at + Rawx.TRACKING, (byte) status);
  }

  /** NAV-POSECEF. */
  public byte[] position(Ecef position, GpsTime now) {
    ByteBuffer payload = UbxMessage.NAV_POSECEF.newPayload(0);
    payload.putInt((int) Math.round(now.secondsOfWeek() * 1000));
    payload.putInt((int) Math.round(position.xMeters() * 100));
    payload.putInt((int) Math.round(position.yMeters() * 100));
    payload.putInt((int) Math.round(position.zMeters() * 100));
    int accuracyCentimeters = 1;
    return UbxMessage.NAV_POSECEF.frame(payload.putInt(accuracyCentimeters));
  }

  /**
   * The RXM-SFRBX messages of one ephemeris, as sent at about {@code now}. Its reference time must
   * be one that its system can send. A reader can date GLONASS orbits only after an epoch or
   * another system's orbit.
   */
  public byte[] ephemeris(Ephemeris ephemeris, GpsTime now) {
    if (ephemeris instanceof GlonassEphemeris orbit) {
      List<int[]> strings =
          Broadcast.GLONASS.layout.write(BroadcastTerms.of(orbit, now, LeapSeconds.at(now)), 0);
      int frequencyId = orbit.channel() + UbxSystem.CHANNEL_OFFSET;
      return frames(orbit.satellite(), Broadcast.GLONASS, frequencyId, strings);
    }
    if (!(ephemeris instanceof KeplerEphemeris orbit)
        || orbit.signals().message() == SignalStatus.MessageKind.CNAV) {
      return new byte[0];
    }
    Broadcast broadcast = broadcastOf(orbit);
    TimeScale scale = TimeScale.of(orbit.satellite().constellation());
    GpsTime ownTime = now.plusSeconds(-scale.secondsBehindGps());
    List<int[]> pages =
        broadcast.layout.write(
            KeplerTerms.of(orbit, ownTime.week() - scale.firstWeek()),
            Math.floor(ownTime.secondsOfWeek() / FRAME_SECONDS) * FRAME_SECONDS);
    if (broadcast == Broadcast.INAV) {
      // RTKLIB gives no ephemeris until it has seen word 6, the UTC terms.
      pages.add(0, new int[] {6 << 24, 0, 0, 0, 1 << 31, 0, 0, 0});
    }
    return frames(orbit.satellite(), broadcast, 0, pages);
  }

  private static Broadcast broadcastOf(KeplerEphemeris orbit) {
    return switch (orbit.satellite().constellation()) {
      case GALILEO -> KeplerTerms.needsFnav(orbit) ? Broadcast.FNAV : Broadcast.INAV;
      case BEIDOU ->
          Math.abs(orbit.elements().inclinationRad()) < MAX_GEOSTATIONARY_INCLINATION_RAD
              ? Broadcast.D2
              : Broadcast.D1;
      default -> Broadcast.LNAV;
    };
  }

  private static byte[] frames(
      Satellite satellite, Broadcast broadcast, int frequencyId, List<int[]> pages) {
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    // Earlier firmware pads I/NAV to nine words, and RTKLIB 2.4.3 reads nothing shorter.
    int words = broadcast.layout.wordsPerPage + (broadcast == Broadcast.INAV ? 1 : 0);
    for (int[] page : pages) {
      ByteBuffer payload = UbxMessage.RXM_SFRBX.newPayload(words * Integer.BYTES);
      payload.put((byte) UbxSystem.of(satellite.constellation()).gnssId);
      payload.put((byte) satellite.number()).put((byte) broadcast.usualSignalId());
      payload.put((byte) frequencyId).put((byte) words);
      byte version = 2;
      payload
          .put((byte) 0)
          .put(version)
          .put((byte) 0)
          .asIntBuffer()
          .put(broadcast.withCheckBits(page));
      frames.writeBytes(UbxMessage.RXM_SFRBX.frame(payload));
    }
    return frames.toByteArray();
  }
}
