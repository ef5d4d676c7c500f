package dev.sigmawatch.format;

import dev.sigmawatch.diagnostic.Text;

/** The protocols that may share one port. */
public enum Protocol {
  RTCM3,
  UBX,
  NMEA;

  /**
   * A name such as "RTCM3 1077", "UBX 02-15" or "NMEA GGA".
   *
   * @param type the RTCM3 message number, the UBX class times 256 plus ID, or the three letters of
   *     an NMEA sentence type, a byte each
   */
  public String messageName(int type) {
    return switch (this) {
      case RTCM3 -> "RTCM3 " + type;
      case UBX -> Text.format("UBX %02X-%02X", type >> 8, type & 0xFF);
      case NMEA -> Text.format("NMEA %c%c%c", type >> 16, (type >> 8) & 0xFF, type & 0xFF);
    };
  }
}
