package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.Crc24q;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.RtcmDetails;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.PreciseEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes one station as RTCM3. Every method returns whole frames. */
public final class RtcmEncoder {
  private static final int MAX_TEXT_BYTES = 31;
  private static final Map<Constellation, Integer> CLEAR_FLAGS =
      Stream.of(Constellation.values()).collect(Collectors.toMap(system -> system, system -> 0));

  private static final int STATION_ID_BIT = 12;

  private final MsmWriter observations;
  private RtcmDetails details;

  /**
   * Starts a station on which nothing has been tracked yet.
   *
   * @param stationId from 0 to 4095
   * @param msmLevel from 4 to 7
   */
  public RtcmEncoder(int stationId, int msmLevel) {
    this(
        new MsmWriter(msmLevel, MsmWriter.PhaseLimits.SIMULATOR),
        new RtcmDetails(stationId, CLEAR_FLAGS, Map.of(), Map.of()));
  }

  private RtcmEncoder(MsmWriter observations, RtcmDetails details) {
    this.observations = observations;
    this.details = details;
  }

  /** Writes MSM7, which holds every value of another MSM exactly. */
  public static RtcmEncoder forRelay() {
    return new RtcmEncoder(new MsmWriter(7, MsmWriter.PhaseLimits.RELAY), RtcmDetails.NONE);
  }

  /** Takes the station id, header flags and station messages of the stream that is relayed. */
  public void follow(RtcmDetails received) {
    details = received;
  }

  /** Puts the preamble and length before a payload of at most 1023 bytes, and the CRC after. */
  public static byte[] frame(byte[] payload) {
    byte[] frame = new byte[payload.length + 6];
    Bits.put(frame, 0, 24, 0xD3_0000 | payload.length);
    System.arraycopy(payload, 0, frame, 3, payload.length);
    Bits.put(frame, (payload.length + 3) * 8, 24, Crc24q.of(frame, 0, payload.length + 3));
    return frame;
  }

  /**
   * The next epoch. A signal's lock time is the observation's own, if it has one, and starts again
   * at a slip. A phase far from its code is shifted by whole cycles for the length of its arc, and
   * a code too far from the phases for its field is written as invalid.
   */
  public byte[] epoch(Epoch epoch) {
    ByteArrayOutputStream frames = new ByteArrayOutputStream(1024);
    for (byte[] payload : observations.payloads(epoch, details)) {
      frames.writeBytes(frame(payload));
    }
    return frames.toByteArray();
  }

  /**
   * The station messages that were received, with 1005 and 1033 made up where they are missing. A
   * received position other than the given one is left out.
   */
  public byte[] station(@Nullable Ecef antenna, Equipment equipment) {
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    boolean hasPosition = false;
    boolean hasEquipment = false;
    for (Map.Entry<Integer, byte[]> message : details.stationMessages().entrySet()) {
      int type = message.getKey();
      byte[] payload = message.getValue().clone();
      boolean isPosition = type == 1005 || type == 1006;
      if (!isPosition || states(payload, antenna)) {
        // A rover ignores a message whose id is not that of the observations.
        Bits.put(payload, STATION_ID_BIT, 12, details.stationId());
        frames.writeBytes(frame(payload));
        hasPosition |= isPosition;
        hasEquipment |= !isPosition && type != 1230;
      }
    }
    if (antenna != null && !hasPosition) {
      frames.writeBytes(position(antenna));
    }
    if (!hasEquipment && !equipment.equals(Equipment.UNKNOWN)) {
      frames.writeBytes(equipment(equipment));
    }
    return frames.toByteArray();
  }

  private static boolean states(byte[] payload, @Nullable Ecef antenna) {
    Bits.Reader in = new Bits.Reader(payload, 0, payload.length);
    in.skip(STATION_ID_BIT);
    return antenna != null && StationMessages.position(in).distanceMeters(antenna) < 1e-4;
  }

  /** Message 1005. */
  public byte[] position(Ecef antenna) {
    Bits.Writer out =
        new Bits.Writer()
            .put(12, 1005)
            .put(12, details.stationId())
            .put(6, 0) // ITRF year
            .put(4, 0b1110) // GPS, GLONASS and Galileo, from a physical station
            .put(38, tenthMillimeters(antenna.xMeters()))
            .put(2, 0b10) // one oscillator
            .put(38, tenthMillimeters(antenna.yMeters()))
            .put(2, 0) // quarter-cycle correction unspecified
            .put(38, tenthMillimeters(antenna.zMeters()));
    return frame(out.toBytes());
  }

  /** Message 1033. */
  public byte[] equipment(Equipment equipment) {
    Bits.Writer out = new Bits.Writer().put(12, 1033).put(12, details.stationId());
    putText(out, equipment.antenna());
    out.put(16, 0); // set-up ID, and an empty serial number
    putText(out, equipment.receiver());
    out.put(16, 0); // an empty firmware version and serial number
    return frame(out.toBytes());
  }

  /**
   * Message 1019, 1020, 1042, 1044, 1045 or 1046, as sent at {@code now}. Reference times are
   * rounded to their system's grid: 16 s for GPS and QZSS, 60 s for Galileo, 8 s of BeiDou time and
   * 15 min of UTC for GLONASS. A precise orbit and GPS CNAV have no message and give no bytes.
   */
  public byte[] ephemeris(Ephemeris ephemeris, GpsTime now) {
    if (ephemeris instanceof PreciseEphemeris
        || (ephemeris instanceof KeplerEphemeris orbit
            && orbit.signals().message() == SignalStatus.MessageKind.CNAV)) {
      return new byte[0];
    }
    return frame(
        ephemeris instanceof KeplerEphemeris kepler
            ? KeplerMessage.carrying(kepler).write(kepler, now)
            : GlonassMessage.write((GlonassEphemeris) ephemeris, now));
  }

  private static long tenthMillimeters(double meters) {
    return Math.round(meters * 10_000);
  }

  private static void putText(Bits.Writer out, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
    int length = Math.min(bytes.length, MAX_TEXT_BYTES);
    out.put(8, length);
    for (int i = 0; i < length; i++) {
      out.put(8, bytes[i]);
    }
  }
}
