package dev.sigmawatch.client;

import java.util.List;

/**
 * Protection levels, with all that is needed to solve the position that they bound.
 *
 * @param satellites exactly those of the levels, in the same order. Use all, and no others
 * @param smoothingSeconds the time constant that your carrier smoothing must have. NaN for the
 *     station's own levels, which are for raw code
 */
public record ClientGuidance(
    ClientLevels levels, List<ClientSatellite> satellites, double smoothingSeconds, Ahead ahead) {

  /**
   * The highest levels that the daemon foresees within so many seconds. They hold only for all of
   * an approach's satellites, so a caller that lacks one gets {@link #UNKNOWN}.
   *
   * @param withinLimits whether both levels are known, and within the alert limits
   */
  public record Ahead(
      double seconds, double verticalMeters, double lateralMeters, boolean withinLimits) {
    public static final Ahead UNKNOWN = new Ahead(Double.NaN, Double.NaN, Double.NaN, false);
  }

  public Usability usability() {
    return levels.usability();
  }

  static ClientGuidance refused(Usability why) {
    return new ClientGuidance(ClientLevels.refused(why), List.of(), Double.NaN, Ahead.UNKNOWN);
  }
}
