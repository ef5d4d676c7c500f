package dev.sigmawatch.gnss;

import org.jspecify.annotations.Nullable;

/**
 * The satellite systems that are monitored. SBAS and NavIC are counted by the decoders and skipped.
 */
public enum Constellation {
  GPS('G', "GPS"),
  GLONASS('R', "GLONASS"),
  GALILEO('E', "Galileo"),
  BEIDOU('C', "BeiDou"),
  QZSS('J', "QZSS");

  private static final Constellation[] ALL = values();

  /** The length of an array indexed by {@link #index}. */
  public static final int COUNT = ALL.length;

  private final char letter;
  private final String label;

  Constellation(char letter, String label) {
    this.letter = letter;
    this.label = label;
  }

  public static @Nullable Constellation ofLetter(char letter) {
    for (Constellation constellation : ALL) {
      if (constellation.letter == letter) {
        return constellation;
      }
    }
    return null;
  }

  /** The RINEX system letter. */
  public char letter() {
    return letter;
  }

  /** The name as people write it. */
  public String label() {
    return label;
  }

  /** An array index, valid only in memory: it must not be written to files. */
  @SuppressWarnings("EnumOrdinal")
  public int index() {
    return ordinal();
  }
}
