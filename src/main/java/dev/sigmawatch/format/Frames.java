package dev.sigmawatch.format;

import org.jspecify.annotations.Nullable;

/**
 * The outer layout of the three protocols that are read. {@link ForeignFrames} has the others.
 *
 * <pre>
 * RTCM3  D3 | 6 reserved bits, 10 length bits | payload | CRC-24Q
 * UBX    B5 62 | class | ID | length, low byte first | payload | two running sums
 * NMEA   $ | printable text | * | XOR of the text in two hex digits | CR LF
 * </pre>
 */
final class Frames {
  /** No frame starts here. */
  static final int NONE = 0;

  /** More bytes are needed to tell. */
  static final int UNKNOWN = -1;

  static final int RTCM3_HEADER = 3;
  static final int RTCM3_OVERHEAD = 6;
  static final int UBX_HEADER = 6;
  static final int UBX_OVERHEAD = 8;

  /** Twice the longest RAWX. The length field would allow 64 KiB. */
  static final int MAX_BYTES = 16 * 1024 + UBX_OVERHEAD;

  /** The standard says 82, but u-blox's PUBX sentences are much longer. */
  private static final int MAX_NMEA_BYTES = 2048;

  /** A dollar sign, a talker and a sentence type, or PUBX and its comma. */
  private static final int MIN_NMEA_TEXT = 6;

  private Frames() {}

  /** The protocol of a frame that could start here. More bytes may change the answer. */
  static @Nullable Protocol startedAt(byte[] bytes, int start, int end) {
    return switch (bytes[start]) {
      case (byte) 0xD3 -> Protocol.RTCM3;
      case (byte) 0xB5 -> Protocol.UBX;
      case '$' -> start + 1 < end && bytes[start + 1] == '@' ? Protocol.SBF : Protocol.NMEA;
      case (byte) 0xAA ->
          start + 2 < end && bytes[start + 2] == (byte) 0xB5 ? Protocol.UNICORE : Protocol.NOVATEL;
      default -> null;
    };
  }

  /** The length that the frame at {@code start} claims, which may reach beyond {@code end}. */
  static int claimedLength(Protocol protocol, byte[] bytes, int start, int end) {
    return switch (protocol) {
      case RTCM3 ->
          end - start < RTCM3_HEADER
              ? UNKNOWN
              : ((bytes[start + 1] & 3) << 8 | (bytes[start + 2] & 0xFF)) + RTCM3_OVERHEAD;
      case UBX -> ubxLength(bytes, start, end);
      case NMEA -> nmeaLength(bytes, start, end);
      case SBF -> ForeignFrames.sbfLength(bytes, start, end);
      case NOVATEL, UNICORE -> ForeignFrames.novatelLength(bytes, start, end);
    };
  }

  private static int ubxLength(byte[] bytes, int start, int end) {
    if (end - start > 1 && bytes[start + 1] != 0x62) {
      return NONE;
    }
    if (end - start < UBX_HEADER) {
      return UNKNOWN;
    }
    int length = ((bytes[start + 5] & 0xFF) << 8 | (bytes[start + 4] & 0xFF)) + UBX_OVERHEAD;
    return length <= MAX_BYTES ? length : NONE;
  }

  /** Up to the checksum. The line ending is optional, and left to the framer. */
  private static int nmeaLength(byte[] bytes, int start, int end) {
    for (int i = start + 1; i - start < MAX_NMEA_BYTES; i++) {
      if (i == end) {
        return UNKNOWN;
      }
      if (bytes[i] == '*') {
        return i - start >= MIN_NMEA_TEXT ? i - start + 3 : NONE;
      }
      if (bytes[i] < ' ' || bytes[i] == '$') {
        return NONE;
      }
    }
    return NONE;
  }

  static boolean checksumHolds(Protocol protocol, byte[] bytes, int start, int length) {
    return switch (protocol) {
      case RTCM3 -> Crc24q.of(bytes, start, length) == 0;
      case UBX -> ubxChecksumHolds(bytes, start, start + length - 2);
      case NMEA -> nmeaChecksumHolds(bytes, start, start + length - 3);
      case SBF -> ForeignFrames.sbfChecksumHolds(bytes, start, length);
      case NOVATEL, UNICORE -> ForeignFrames.novatelChecksumHolds(bytes, start, length);
    };
  }

  private static boolean ubxChecksumHolds(byte[] bytes, int start, int checksum) {
    int sum = 0;
    int sumOfSums = 0;
    for (int i = start + 2; i < checksum; i++) {
      sum += bytes[i];
      sumOfSums += sum;
    }
    return bytes[checksum] == (byte) sum && bytes[checksum + 1] == (byte) sumOfSums;
  }

  private static boolean nmeaChecksumHolds(byte[] bytes, int start, int star) {
    int sum = 0;
    for (int i = start + 1; i < star; i++) {
      sum ^= bytes[i];
    }
    return Character.digit(bytes[star + 1], 16) == sum >> 4
        && Character.digit(bytes[star + 2], 16) == (sum & 0xF);
  }

  /**
   * Whether a failed frame is worth counting. One byte in 256 of any damaged data is 0xD3, but few
   * are followed by the six zero bits that senders use today.
   */
  static boolean looksMeant(Protocol protocol, byte[] bytes, int start) {
    return protocol != Protocol.RTCM3 || (bytes[start + 1] & 0xFC) == 0;
  }

  /** The type of a good frame, as {@link Protocol#messageName} takes it; -1 if it has none. */
  static int type(Protocol protocol, byte[] bytes, int start, int length) {
    return switch (protocol) {
      case RTCM3 -> length < RTCM3_OVERHEAD + 2 ? -1 : bigEndian(bytes, start + 3, 2) >> 4;
      case UBX -> bigEndian(bytes, start + 2, 2);
      // A proprietary sentence has a maker's code after the P, where others have a talker.
      case NMEA -> bigEndian(bytes, start + (bytes[start + 1] == 'P' ? 2 : 3), 3);
      case SBF, NOVATEL, UNICORE -> ForeignFrames.type(protocol, bytes, start);
    };
  }

  private static int bigEndian(byte[] bytes, int start, int count) {
    int value = 0;
    for (int i = start; i < start + count; i++) {
      value = value << 8 | (bytes[i] & 0xFF);
    }
    return value;
  }
}
