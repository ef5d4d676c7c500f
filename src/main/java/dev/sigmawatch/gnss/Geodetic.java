package dev.sigmawatch.gnss;

/** A position on the WGS 84 ellipsoid. */
public record Geodetic(double latitudeRad, double longitudeRad, double heightMeters) {
  private static final double SEMI_MAJOR_AXIS_METERS = 6_378_137.0;
  private static final double FLATTENING = 1 / 298.257223563;
  private static final double ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

  public static Geodetic of(Ecef position) {
    double axialMeters = Math.hypot(position.xMeters(), position.yMeters());
    double latitudeRad = 0;
    double liftedMeters = position.zMeters();
    // Each pass gains more than two digits.
    for (int pass = 0; pass < 6; pass++) {
      latitudeRad = Math.atan2(liftedMeters, axialMeters);
      liftedMeters =
          position.zMeters()
              + ECCENTRICITY_SQUARED * normalMeters(latitudeRad) * Math.sin(latitudeRad);
    }
    return new Geodetic(
        latitudeRad,
        Math.atan2(position.yMeters(), position.xMeters()),
        Math.hypot(axialMeters, liftedMeters) - normalMeters(latitudeRad));
  }

  public Ecef toEcef() {
    double normalMeters = normalMeters(latitudeRad);
    double axialMeters = (normalMeters + heightMeters) * Math.cos(latitudeRad);
    return new Ecef(
        axialMeters * Math.cos(longitudeRad),
        axialMeters * Math.sin(longitudeRad),
        (normalMeters * (1 - ECCENTRICITY_SQUARED) + heightMeters) * Math.sin(latitudeRad));
  }

  /** The radius of curvature in the prime vertical. */
  private static double normalMeters(double latitudeRad) {
    double sine = Math.sin(latitudeRad);
    return SEMI_MAJOR_AXIS_METERS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
  }
}
