package dev.sigmawatch.format;

/**
 * The outer layout of makers' binary protocols. Their frames are recognised, so that they can be
 * named and are not taken for damage, but they are not decoded. Numbers are little-endian.
 *
 * <pre>
 * SBF            $ @ | CRC-16 of the rest | ID 2 | whole length 2 | ...
 * NovAtel        AA 44 12 | header length | ID 2 | 2 | body length 2 | ... | CRC-32
 * NovAtel short  AA 44 13 | body length | ID 2 | ... 12 in all | body | CRC-32
 * Unicore        AA 44 B5 | 1 | ID 2 | body length 2 | ... 24 in all | body | CRC-32
 * </pre>
 */
final class ForeignFrames {
  private static final int SBF_HEADER = 8;

  /** The top three bits of an SBF ID are its revision. */
  private static final int SBF_BLOCK_MASK = 0x1FFF;

  /** This block wraps RTCM3 or NMEA, which is found by passing over its header. */
  private static final int SBF_ENCAPSULATED_OUTPUT = 4097;

  private static final int NOVATEL_LENGTH_END = 10;
  private static final int NOVATEL_SHORT_HEADER = 12;
  private static final int UNICORE_HEADER = 24;
  private static final int CRC_32_BYTES = 4;

  private ForeignFrames() {}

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

  /** As {@link Frames#claimedLength}, for Unicore too. */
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
