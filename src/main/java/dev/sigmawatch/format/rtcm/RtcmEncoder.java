package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.Crc24q;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.PreciseEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** Writes one station as RTCM3. Every method returns whole frames. */
public final class RtcmEncoder {
  private static final int MAX_TEXT_BYTES = 31;

  private final int stationId;
  private final MsmWriter observations;

  /**
   * Starts a station on which nothing has been tracked yet.
   *
   * @param stationId from 0 to 4095
   * @param msmLevel from 4 to 7
   */
  public RtcmEncoder(int stationId, int msmLevel) {
    this.stationId = stationId;
    this.observations = new MsmWriter(stationId, msmLevel);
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
   * The next epoch. A signal's lock time runs from its first epoch or its last slip. A phase far
   * from its code is shifted by whole cycles for the length of its arc, and a code too far from the
   * phases for its field is written as invalid.
   */
  public byte[] epoch(Epoch epoch) {
    ByteArrayOutputStream frames = new ByteArrayOutputStream(1024);
    for (byte[] payload : observations.payloads(epoch)) {
      frames.writeBytes(frame(payload));
    }
    return frames.toByteArray();
  }

  /** Message 1005. */
  public byte[] position(Ecef antenna) {
    Bits.Writer out =
        new Bits.Writer()
            .put(12, 1005)
            .put(12, stationId)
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
    Bits.Writer out = new Bits.Writer().put(12, 1033).put(12, stationId);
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
