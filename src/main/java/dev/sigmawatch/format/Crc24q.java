package dev.sigmawatch.format;

/** The 24-bit CRC of RTCM3 frames and Galileo pages: initial value 0, nothing reflected. */
public final class Crc24q {
  private static final int POLYNOMIAL = 0x1864CFB;

  /**
   * Entry 256 n + b is the CRC of byte b followed by n zero bytes, held in the top 24 bits. The
   * eight tables let eight bytes be taken in one step.
   */
  private static final int[] TABLES = new int[8 * 256];

  static {
    for (int i = 0; i < TABLES.length; i++) {
      int crc = i < 256 ? i << 24 : TABLES[i - 256];
      for (int bit = 0; bit < 8; bit++) {
        crc = crc < 0 ? (crc << 1) ^ (POLYNOMIAL << 8) : crc << 1;
      }
      TABLES[i] = crc;
    }
  }

  private Crc24q() {}

  /** Zero for bytes that end in their own CRC. Leading zero bits do not change it. */
  public static int of(byte[] bytes, int offset, int length) {
    int end = offset + length;
    int crc = 0;
    int i = offset;
    for (; i + 7 < end; i += 8) {
      long word = Bits.word(bytes, i);
      int head = crc ^ (int) (word >>> 32);
      int tail = (int) word;
      crc = afterZeros(4, head) ^ afterZeros(0, tail);
    }
    for (; i < end; i++) {
      crc = (crc << 8) ^ TABLES[((crc >>> 24) ^ bytes[i]) & 0xFF];
    }
    return crc >>> 8;
  }

  /** The CRC of four bytes that are followed by {@code zeros} zero bytes. */
  private static int afterZeros(int zeros, int four) {
    return TABLES[256 * (zeros + 3) + (four >>> 24)]
        ^ TABLES[256 * (zeros + 2) + (four >>> 16 & 0xFF)]
        ^ TABLES[256 * (zeros + 1) + (four >>> 8 & 0xFF)]
        ^ TABLES[256 * zeros + (four & 0xFF)];
  }
}
