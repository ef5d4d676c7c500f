package dev.sigmawatch.format;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Bit fields as RTCM3 and the navigation messages pack them: most significant bit first. */
public final class Bits {
  /** The widest field: what a long holds beside the seven bits of a byte already begun. */
  public static final int MAX_WIDTH = 56;

  private Bits() {}

  /** The field that starts {@code position} bits into the array. */
  public static long unsigned(byte[] bytes, int position, int width) {
    int end = position + width;
    long value = 0;
    for (int i = position >>> 3; i < (end + 7) >>> 3; i++) {
      value = value << 8 | (bytes[i] & 0xFF);
    }
    return (value >>> (-end & 7)) & mask(width);
  }

  /** Overwrites the field that starts {@code position} bits into the array. */
  public static void put(byte[] bytes, int position, int width, long value) {
    int end = position + width;
    long keep = ~(mask(width) << (-end & 7));
    long bits = (value & mask(width)) << (-end & 7);
    for (int i = (end - 1) >> 3; i >= position >> 3; i--) {
      bytes[i] = (byte) ((bytes[i] & keep) | bits);
      keep >>= 8;
      bits >>>= 8;
    }
  }

  /** Reads the low {@code width} bits as two's complement. */
  public static long signExtend(long value, int width) {
    return value << -width >> -width;
  }

  private static long mask(int width) {
    return (1L << width) - 1;
  }

  /**
   * Reads fields one after another. Check {@link #remaining} first: reading past the end throws.
   */
  public static final class Reader {
    private ByteBuffer bytes;

    /** In bits from the start of the array, as is {@link #end}. */
    private int position;

    private int end;

    public Reader(byte[] bytes, int offset, int length) {
      this.bytes = ByteBuffer.wrap(bytes);
      this.position = offset * 8;
      this.end = (offset + length) * 8;
    }

    /** Starts on another message, so that one reader serves a whole stream. */
    public Reader reset(byte[] message, int offset, int length) {
      bytes = ByteBuffer.wrap(message);
      position = offset * 8;
      end = (offset + length) * 8;
      return this;
    }

    /** In bits. */
    public int remaining() {
      return end - position;
    }

    public long unsignedLong(int width) {
      int start = position;
      skip(width);
      // One load in place of a loop: this is inlined into every decoder, where loops cost seconds
      // of compiling.
      return (start >>> 3) + Long.BYTES <= bytes.limit()
          ? (bytes.getLong(start >>> 3) >>> (Long.SIZE - (start & 7) - width)) & mask(width)
          : Bits.unsigned(bytes.array(), start, width);
    }

    public long signedLong(int width) {
      return signExtend(unsignedLong(width), width);
    }

    /** For widths up to 31. */
    public int unsigned(int width) {
      return (int) unsignedLong(width);
    }

    /** Reads {@code count} fields of one width, up to 31, into the start of an array. */
    public void unsigned(int width, int[] values, int count) {
      for (int i = 0; i < count; i++) {
        values[i] = unsigned(width);
      }
    }

    /** A sign bit and then the magnitude, as GLONASS sends numbers. */
    public long signMagnitude(int width) {
      return flag() ? -unsignedLong(width - 1) : unsignedLong(width - 1);
    }

    public boolean flag() {
      return unsignedLong(1) != 0;
    }

    /** Passes over any number of bits. */
    public void skip(int width) {
      if (width > end - position) {
        throw new IndexOutOfBoundsException("a field runs past the end of its message");
      }
      position += width;
    }
  }

  /** Appends fields to a message that grows as needed. */
  public static final class Writer {
    private byte[] bytes = new byte[256];
    private int position;

    /** Appends the low {@code width} bits, which for a negative value are its two's complement. */
    public Writer put(int width, long value) {
      if (position + width > bytes.length * 8) {
        bytes = Arrays.copyOf(bytes, bytes.length * 2);
      }
      Bits.put(bytes, position, width, value);
      position += width;
      return this;
    }

    public Writer flag(boolean set) {
      return put(1, set ? 1 : 0);
    }

    public Writer signMagnitude(int width, long value) {
      return flag(value < 0).put(width - 1, Math.abs(value));
    }

    /** The bits written so far, padded with zeros to whole bytes. */
    public byte[] toBytes() {
      return Arrays.copyOf(bytes, (position + 7) >>> 3);
    }
  }
}
