package dev.sigmawatch.format;

import org.jspecify.annotations.Nullable;

/**
 * The outer layout of the three protocols that are read. {@link VendorFrames} has the others.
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
      case SBF -> VendorFrames.sbfLength(bytes, start, end);
      case NOVATEL, UNICORE -> VendorFrames.novatelLength(bytes, start, end);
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

  /**
   * The length up to and including the checksum. The line ending is optional, and {@link Framer}
   * skips it.
   */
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
      case SBF -> VendorFrames.sbfChecksumHolds(bytes, start, length);
      case NOVATEL, UNICORE -> VendorFrames.novatelChecksumHolds(bytes, start, length);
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
  static boolean hasPlausibleHeader(Protocol protocol, byte[] bytes, int start) {
    return protocol != Protocol.RTCM3 || (bytes[start + 1] & 0xFC) == 0;
  }

  /** The type of a good frame, as {@link Protocol#messageName} takes it; -1 if it has none. */
  static int type(Protocol protocol, byte[] bytes, int start, int length) {
    return switch (protocol) {
      case RTCM3 -> length < RTCM3_OVERHEAD + 2 ? -1 : bigEndian(bytes, start + 3, 2) >> 4;
      case UBX -> bigEndian(bytes, start + 2, 2);
      // A proprietary sentence has a maker's code after the P, where others have a talker.
      case NMEA -> bigEndian(bytes, start + (bytes[start + 1] == 'P' ? 2 : 3), 3);
      case SBF, NOVATEL, UNICORE -> VendorFrames.type(protocol, bytes, start);
    };
  }

  private static int bigEndian(byte[] bytes, int start, int count) {
    int value = 0;
    for (int i = start; i < start + count; i++) {
      value = value << 8 | (bytes[i] & 0xFF);
    }
    return value;
  }

  /**
   * The outer layout of manufacturers' binary protocols. Their frames are recognised, so that they
   * can be named and are not taken for damage, but they are not decoded. Numbers are little-endian.
   *
   * <pre>
   * SBF            $ @ | CRC-16 of the rest | ID 2 | whole length 2 | ...
   * NovAtel        AA 44 12 | header length | ID 2 | 2 | body length 2 | ... | CRC-32
   * NovAtel short  AA 44 13 | body length | ID 2 | ... 12 in all | body | CRC-32
   * Unicore        AA 44 B5 | 1 | ID 2 | body length 2 | ... 24 in all | body | CRC-32
   * </pre>
   */
  private static final class VendorFrames {
    private static final int SBF_HEADER = 8;

    /** The top three bits of an SBF ID are its revision. */
    private static final int SBF_BLOCK_MASK = 0x1FFF;

    /** This block wraps RTCM3 or NMEA, which is found by passing over its header. */
    private static final int SBF_ENCAPSULATED_OUTPUT = 4097;

    private static final int NOVATEL_LENGTH_END = 10;
    private static final int NOVATEL_SHORT_HEADER = 12;
    private static final int UNICORE_HEADER = 24;
    private static final int CRC_32_BYTES = 4;

    private VendorFrames() {}

    /** As {@link Frames#claimedLength}. */
    static int sbfLength(byte[] bytes, int start, int end) {
      if (end - start < SBF_HEADER) {
        return Frames.UNKNOWN;
      }
      int length = word(bytes, start + 6);
      boolean possible = length >= SBF_HEADER && length % 4 == 0 && length <= Frames.MAX_BYTES;
      return possible && type(Protocol.SBF, bytes, start) != SBF_ENCAPSULATED_OUTPUT
          ? length
          : Frames.NONE;
    }

    /** As {@link Frames#claimedLength}, for NovAtel and Unicore frames. */
    static int novatelLength(byte[] bytes, int start, int end) {
      if (end - start > 1 && bytes[start + 1] != 0x44) {
        return Frames.NONE;
      }
      if (end - start < NOVATEL_LENGTH_END) {
        return Frames.UNKNOWN;
      }
      int covered =
          switch (bytes[start + 2] & 0xFF) {
            case 0x12 -> (bytes[start + 3] & 0xFF) + word(bytes, start + 8);
            case 0x13 -> NOVATEL_SHORT_HEADER + (bytes[start + 3] & 0xFF);
            case 0xB5 -> UNICORE_HEADER + word(bytes, start + 6);
            default -> 0;
          };
      int length = covered + CRC_32_BYTES;
      return covered >= NOVATEL_SHORT_HEADER && length <= Frames.MAX_BYTES ? length : Frames.NONE;
    }

    /** CRC-16-CCITT, starting from 0. */
    static boolean sbfChecksumHolds(byte[] bytes, int start, int length) {
      int crc = 0;
      for (int i = start + 4; i < start + length; i++) {
        crc ^= (bytes[i] & 0xFF) << 8;
        for (int bit = 0; bit < 8; bit++) {
          crc = (crc << 1 ^ (crc >> 15) * 0x1021) & 0xFFFF;
        }
      }
      return crc == word(bytes, start + 2);
    }

    /** The CRC-32 of zip, but starting from 0 and not inverted, so a whole frame gives 0. */
    static boolean novatelChecksumHolds(byte[] bytes, int start, int length) {
      int crc = 0;
      for (int i = start; i < start + length; i++) {
        crc ^= bytes[i] & 0xFF;
        for (int bit = 0; bit < 8; bit++) {
          crc = crc >>> 1 ^ (crc & 1) * 0xEDB88320;
        }
      }
      return crc == 0;
    }

    static int type(Protocol protocol, byte[] bytes, int start) {
      int id = word(bytes, start + 4);
      return protocol == Protocol.SBF ? id & SBF_BLOCK_MASK : id;
    }

    private static int word(byte[] bytes, int at) {
      return (bytes[at + 1] & 0xFF) << 8 | (bytes[at] & 0xFF);
    }
  }
}
