package dev.sigmawatch.format;

import dev.sigmawatch.gnss.Constellation;

/**
 * Judges the range accuracy that a satellite broadcasts. One that declares more than 48 m, the end
 * of GPS's URA index 7, is not used.
 */
public final class DeclaredAccuracy {
  private static final double WORST_METERS = 48;
  private static final int WORST_URA_INDEX = 7;

  /** 6 m. The values above it are spare or mean no prediction. */
  private static final int WORST_SISA_INDEX = 125;

  /** 32 m. The next is 64 m. */
  private static final int WORST_FT_INDEX = 10;

  /**
   * As a URA index, 15 means no prediction. As a GLONASS FT it is unused, and writers give it for
   * unknown.
   */
  private static final int LAST_INDEX = 15;

  private DeclaredAccuracy() {}

  /** Whether a URA, SISA or FT index is too poor for the satellite to be used. */
  public static boolean isPoorIndex(Constellation system, double index) {
    return switch (system) {
      case GPS, QZSS, BEIDOU -> index > WORST_URA_INDEX;
      case GALILEO -> index > WORST_SISA_INDEX;
      case GLONASS -> index > WORST_FT_INDEX && index < LAST_INDEX;
    };
  }

  /**
   * The same for a URA or SISA in RINEX, which is in metres, with -1 or 8192 for no prediction.
   * Some writers give the index instead; a SISA over 6 and a whole URA from 9 to 15 are read as
   * one.
   */
  public static boolean isPoorInRinex(Constellation system, double value) {
    if (system == Constellation.GALILEO) {
      return value < 0 || isPoorIndex(system, value);
    }
    boolean poorIndex = value == Math.rint(value) && value >= 9 && value <= LAST_INDEX;
    return value < 0 || value > WORST_METERS || poorIndex;
  }

  /** The URA or SISA index that means "no accuracy prediction available". */
  public static int noPredictionIndex(Constellation system) {
    return system == Constellation.GALILEO ? 255 : LAST_INDEX;
  }
}
