package dev.sigmawatch.gnss;

/** A position in Earth-centred, Earth-fixed coordinates. */
public record Ecef(double xMeters, double yMeters, double zMeters) {
  public double distanceMeters(Ecef other) {
    double dx = xMeters - other.xMeters;
    double dy = yMeters - other.yMeters;
    double dz = zMeters - other.zMeters;
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  /** Whether a station could stand here. Receivers without a fix send zeros. */
  public boolean isOnEarth() {
    double radiusMeters = distanceMeters(new Ecef(0, 0, 0));
    return radiusMeters > 6_340_000 && radiusMeters < 6_400_000;
  }
}
