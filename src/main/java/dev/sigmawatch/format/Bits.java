package dev.sigmawatch.format;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Bit fields as RTCM3 and the navigation messages pack them: most significant bit first. A field is
 * at most 56 bits wide, so that it fits in a long at any bit offset.
 */
public final class Bits {

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private Bits() {}

  /** Eight bytes in one load. */
  static long word(byte[] bytes, int index) {
    return (long) WORDS.get(bytes, index);
  }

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
    private byte[] bytes;

    /** In bits from the start of the array, as is {@link #end}. */
    private int position;

    private int end;

    public Reader(byte[] bytes, int offset, int length) {
      this.bytes = bytes;
      this.position = offset * 8;
      this.end = (offset + length) * 8;
    }

    /** Starts on another message, so that one reader serves a whole stream. */
    public Reader reset(byte[] message, int offset, int length) {
      bytes = message;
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
      return field(start, width);
    }

    /** Reads a field of up to 31 bits at an offset of {@code ahead} bits, without advancing. */
    public int peek(int ahead, int width) {
      require(ahead + width);
      return (int) field(position + ahead, width);
    }

    private long field(int start, int width) {
      // One 8-byte load instead of a loop: this method is inlined into every decoder, where a loop
      // costs seconds of JIT compilation.
      return (start >>> 3) + Long.BYTES <= bytes.length
          ? (word(bytes, start >>> 3) >>> (Long.SIZE - (start & 7) - width)) & mask(width)
          : Bits.unsigned(bytes, start, width);
    }

    public long signedLong(int width) {
      return signExtend(unsignedLong(width), width);
    }

    /** For widths up to 31. */
    public int unsigned(int width) {
      return (int) unsignedLong(width);
    }

    /** A sign bit and then the magnitude, as GLONASS sends numbers. */
    public long signMagnitude(int width) {
      return flag() ? -unsignedLong(width - 1) : unsignedLong(width - 1);
    }

    public boolean flag() {
      return unsignedLong(1) != 0;
    }

    public void skip(int width) {
      require(width);
      position += width;
    }

    private void require(int bits) {
      if (bits > end - position) {
        throw new IndexOutOfBoundsException("a field runs past the end of its message");
      }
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
