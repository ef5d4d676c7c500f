package dev.sigmawatch.gnss;

import java.util.Arrays;

/** A set of satellites in one word for each constellation, for work that is done at every epoch. */
public final class SatelliteSet {
  /** A satellite's bit is its index, of which a shift takes the remainder. */
  private final long[] words = new long[Satellite.COUNT / Long.SIZE];

  /** Says whether the satellite was not in the set before. */
  public boolean add(Satellite satellite) {
    boolean added = !contains(satellite);
    words[satellite.index() / Long.SIZE] |= 1L << satellite.index();
    return added;
  }

  public void remove(Satellite satellite) {
    words[satellite.index() / Long.SIZE] &= ~(1L << satellite.index());
  }

  public void clear() {
    Arrays.fill(words, 0);
  }

  public boolean contains(Satellite satellite) {
    return (words[satellite.index() / Long.SIZE] >>> satellite.index() & 1) != 0;
  }

  public int size() {
    return countBefore(words.length);
  }

  /** How many of the set come before this satellite in order. */
  public int placeOf(Satellite satellite) {
    int word = satellite.index() / Long.SIZE;
    return countBefore(word) + Long.bitCount(words[word] & ~(-1L << satellite.index()));
  }

  private int countBefore(int word) {
    int count = 0;
    for (int i = 0; i < word; i++) {
      count += Long.bitCount(words[i]);
    }
    return count;
  }
}
