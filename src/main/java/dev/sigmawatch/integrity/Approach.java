package dev.sigmawatch.integrity;

/**
 * One entry of {@code approaches} in the configuration.
 *
 * @param headingDeg the landing direction, clockwise from true north
 * @param extraSigmaMeters the user's own terms on each range, such as troposphere and orbit
 * @param spareSatellites with 1, the levels hold whichever one satellite the aircraft lacks
 */
public record Approach(
    String id,
    double headingDeg,
    double glidePathDeg,
    double verticalAlertLimitMeters,
    double lateralAlertLimitMeters,
    AirborneNoise airborne,
    double extraSigmaMeters,
    int spareSatellites,
    double lookAheadSeconds) {

  /** A Category I approach, which has the default of every setting that has one. */
  public static Approach standard(String id, double headingDeg) {
    return new Approach(id, headingDeg, 3, 10, 40, AirborneNoise.STANDARD, 0, 0, 150);
  }

  /** The variance that the aircraft and the user's own terms add to one range. */
  public double userVariance(double elevationDeg, double pairFactor) {
    double airborneMeters = airborne.sigmaMeters(elevationDeg, pairFactor);
    return airborneMeters * airborneMeters + extraSigmaMeters * extraSigmaMeters;
  }

  /** Whether another approach weights the satellites alike and looks as far ahead. */
  public boolean sharesSolutionWith(Approach other) {
    return airborne.equals(other.airborne)
        && extraSigmaMeters == other.extraSigmaMeters
        && lookAheadSeconds == other.lookAheadSeconds;
  }

  /** Height above the glide path, which an error along the runway changes too. */
  LevelAxis verticalAxis() {
    double heading = Math.toRadians(headingDeg);
    double slope = Math.tan(Math.toRadians(glidePathDeg));
    return LevelAxis.along(slope * Math.sin(heading), slope * Math.cos(heading), 1);
  }

  /** Across the runway. */
  LevelAxis lateralAxis() {
    double heading = Math.toRadians(headingDeg);
    return LevelAxis.along(Math.cos(heading), -Math.sin(heading), 0);
  }

  /** Whether two levels are within the alert limits. One that is NaN is not. */
  public boolean admits(double verticalMeters, double lateralMeters) {
    return verticalMeters <= verticalAlertLimitMeters && lateralMeters <= lateralAlertLimitMeters;
  }
}
