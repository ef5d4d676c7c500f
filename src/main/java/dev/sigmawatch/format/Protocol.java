package dev.sigmawatch.format;

import dev.sigmawatch.diagnostic.Text;
import org.jspecify.annotations.Nullable;

/** The protocols that may share one port. */
public enum Protocol {
  RTCM3,
  UBX,
  NMEA,
  /** Septentrio's binary format. It and the next two are recognised but not decoded. */
  SBF,
  NOVATEL,
  UNICORE;

  /**
   * A name such as "RTCM3 1077", "UBX 02-15" or "NMEA GGA".
   *
   * @param type the message number, the UBX class times 256 plus ID, or the three letters of an
   *     NMEA sentence type, a byte each
   */
  public String messageName(int type) {
    return switch (this) {
      case RTCM3 -> "RTCM3 " + type;
      case UBX -> Text.format("UBX %02X-%02X", type >> 8, type & 0xFF);
      case NMEA -> Text.format("NMEA %c%c%c", type >> 16, (type >> 8) & 0xFF, type & 0xFF);
      case SBF -> "SBF " + type;
      case NOVATEL -> "NovAtel " + type;
      case UNICORE -> "Unicore " + type;
    };
  }

  /** For a protocol that is not decoded: its name and what to use instead. Null for the others. */
  public @Nullable String advice() {
    return switch (this) {
      case RTCM3, UBX, NMEA -> null;
      case SBF ->
          "Septentrio's SBF, which is not read; turn on RTCM3 MSM7 and ephemerides (setRTCMv3Output), or convert a file to RINEX (sbf2rin)";
      case NOVATEL ->
          "NovAtel binary, which is not read (older Unicore and ComNav boards send it too); turn on RTCM3 MSM7 and ephemerides (LOG RTCM1077 ONTIME 1, and so on), or convert a file to RINEX";
      case UNICORE ->
          "Unicore binary, which is not read; turn on RTCM3 MSM7 and ephemerides (RTCM1077 1, and so on), or convert a file to RINEX";
    };
  }
}
