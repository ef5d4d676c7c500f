package dev.sigmawatch.format.ubx;

import java.util.Arrays;

/**
 * A number within a page of 32-bit words. Its bits need not be adjacent, since parity interrupts
 * them. Bits are counted from the top of the first word.
 */
final class BitField {
  enum Coding {
    UNSIGNED,
    TWOS_COMPLEMENT,
    SIGN_AND_MAGNITUDE
  }

  /** The place of a bit that is not sent and reads as zero. */
  static final int ABSENT = -1;

  /** From the most significant bit down. */
  private final int[] places;

  private final Coding coding;
  private final double unit;

  BitField(int[] places, Coding coding, double unit) {
    this.places = places;
    this.coding = coding;
    this.unit = unit;
  }

  static int bit(int[] words, int place) {
    return words[place >> 5] >>> (31 - (place & 31)) & 1;
  }

  /** Sets one bit to the lowest bit of {@code value}. */
  static void setBit(int[] words, int place, long value) {
    int mask = 1 << (31 - (place & 31));
    words[place >> 5] = (value & 1) == 0 ? words[place >> 5] & ~mask : words[place >> 5] | mask;
  }

  /** This field with further, less significant bits. */
  BitField followedBy(int[] lowerPlaces) {
    int[] all = Arrays.copyOf(places, places.length + lowerPlaces.length);
    System.arraycopy(lowerPlaces, 0, all, places.length, lowerPlaces.length);
    return new BitField(all, coding, unit);
  }

  double read(int[] words) {
    long bits = 0;
    for (int place : places) {
      bits = bits << 1 | (place == ABSENT ? 0 : bit(words, place));
    }
    long sign = bits & 1L << (places.length - 1);
    long count =
        switch (coding) {
          case UNSIGNED -> bits;
          case TWOS_COMPLEMENT -> bits - 2 * sign;
          case SIGN_AND_MAGNITUDE -> sign == 0 ? bits : sign - bits;
        };
    return count * unit;
  }

  /** Rounds to the unit. What does not fit wraps round, as angles and week numbers should. */
  void write(int[] words, double value) {
    long bits = Math.round(value / unit);
    if (coding == Coding.SIGN_AND_MAGNITUDE && bits < 0) {
      bits = -bits | 1L << (places.length - 1);
    }
    for (int i = places.length - 1; i >= 0; i--, bits >>= 1) {
      if (places[i] != ABSENT) {
        setBit(words, places[i], bits);
      }
    }
  }
}
