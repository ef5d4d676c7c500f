package dev.sigmawatch.client;

/**
 * What a position solution needs of one satellite.
 *
 * @param id such as G05
 * @param signals the pair to form the ionosphere-free code from, such as 1C+2W
 * @param sigmaMeters the sigma that the levels assume you weight it by
 * @param correctionMeters add it to your smoothed ionosphere-free code. It is for the time that you
 *     gave. NaN for the station's own levels, and from a daemon that sends no corrections
 * @param iod the ephemeris that the correction is for, or {@link #NO_IOD}
 * @param fnav whether that is Galileo's F/NAV ephemeris, and not the I/NAV one
 */
public record ClientSatellite(
    String id, String signals, double sigmaMeters, double correctionMeters, int iod, boolean fnav) {

  /** There is no correction, or it is for a precise orbit. */
  public static final int NO_IOD = -1;

  /** Its weight in the least-squares solution, in 1/m². */
  public double weight() {
    return 1 / (sigmaMeters * sigmaMeters);
  }
}
