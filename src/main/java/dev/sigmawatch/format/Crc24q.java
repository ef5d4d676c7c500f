package dev.sigmawatch.format;

/** The 24-bit CRC of RTCM3 frames and Galileo pages: initial value 0, nothing reflected. */
public final class Crc24q {
  private static final int POLYNOMIAL = 0x1864CFB;

  /**
   * Entry 256 n + b is the CRC of byte b followed by n zero bytes, held in the top 24 bits. The
   * four tables let four bytes be taken in one step.
   */
  private static final int[] TABLES = new int[4 * 256];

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
    for (; i + 3 < end; i += 4) {
      crc =
          TABLES[768 + (((crc >>> 24) ^ bytes[i]) & 0xFF)]
              ^ TABLES[512 + (((crc >>> 16) ^ bytes[i + 1]) & 0xFF)]
              ^ TABLES[256 + (((crc >>> 8) ^ bytes[i + 2]) & 0xFF)]
              ^ TABLES[bytes[i + 3] & 0xFF];
    }
    for (; i < end; i++) {
      crc = (crc << 8) ^ TABLES[((crc >>> 24) ^ bytes[i]) & 0xFF];
    }
    return crc >>> 8;
  }
}
