package dev.sigmawatch.gnss;

import org.jspecify.annotations.Nullable;

/**
 * A satellite under its RINEX 3 name. There is one instance of each, so per-satellite state can
 * live in arrays.
 */
public final class Satellite implements Comparable<Satellite> {
  /** The width of an RTCM3 satellite mask. */
  public static final int MAX_NUMBER = 64;

  /** The length of an array indexed by {@link #index}. */
  public static final int COUNT = Constellation.COUNT * MAX_NUMBER;

  private static final Satellite[] ALL = new Satellite[COUNT];

  static {
    for (Constellation constellation : Constellation.values()) {
      for (int number = 1; number <= MAX_NUMBER; number++) {
        ALL[indexOf(constellation, number)] = new Satellite(constellation, number);
      }
    }
  }

  private static int slotsTaken;

  private final Constellation constellation;
  private final int number;
  private final int index;
  private final String name;

  /**
   * Set once. It need not be volatile: a thread that still reads 0 has stored no value for this
   * satellite in a {@link BySatellite}.
   */
  private int slot;

  private Satellite(Constellation constellation, int number) {
    this.constellation = constellation;
    this.number = number;
    this.index = indexOf(constellation, number);
    this.name = constellation.letter() + (number < 10 ? "0" : "") + number;
  }

  private static int indexOf(Constellation constellation, int number) {
    return constellation.index() * MAX_NUMBER + number - 1;
  }

  public static boolean isValidNumber(int number) {
    return number >= 1 && number <= MAX_NUMBER;
  }

  /** The satellite with this RINEX number: QZSS PRN 193 is number 1. */
  public static Satellite of(Constellation constellation, int number) {
    if (!isValidNumber(number)) {
      throw new IllegalArgumentException("no satellite " + constellation.letter() + number);
    }
    return ALL[indexOf(constellation, number)];
  }

  public static Satellite ofIndex(int index) {
    return ALL[index];
  }

  /** Reads a name such as G07, g07 or G7. Null for anything else. */
  public static @Nullable Satellite parse(String name) {
    if (!name.matches("[A-Za-z][0-9]{1,2}")) {
      return null;
    }
    Constellation constellation = Constellation.ofLetter(Character.toUpperCase(name.charAt(0)));
    int number = Integer.parseInt(name.substring(1));
    return constellation != null && isValidNumber(number) ? of(constellation, number) : null;
  }

  public Constellation constellation() {
    return constellation;
  }

  public int number() {
    return number;
  }

  /** An array index, valid only in memory: it must not be written to files. */
  public int index() {
    return index;
  }

  /**
   * The satellite's index in every {@link BySatellite}; zero until one first stores a value for it.
   */
  int slot() {
    return slot;
  }

  int takeSlot() {
    int seen = slot;
    return seen == 0 ? assignSlot(this) : seen;
  }

  private static synchronized int assignSlot(Satellite satellite) {
    if (satellite.slot == 0) {
      satellite.slot = ++slotsTaken;
    }
    return satellite.slot;
  }

  @Override
  public int compareTo(Satellite other) {
    return Integer.compare(index, other.index);
  }

  @Override
  public String toString() {
    return name;
  }
}
