package dev.sigmawatch.gnss;

import java.util.Objects;

/** A position in Earth-centred, Earth-fixed coordinates. */
public record Ecef(double xMeters, double yMeters, double zMeters) {
  public double distanceMeters(Ecef other) {
    double dx = xMeters - other.xMeters;
    double dy = yMeters - other.yMeters;
    double dz = zMeters - other.zMeters;
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  // Hand-written for speed; see GpsTime.equals.
  @Override
  public boolean equals(Object other) {
    return other instanceof Ecef position
        && Double.compare(xMeters, position.xMeters) == 0
        && Double.compare(yMeters, position.yMeters) == 0
        && Double.compare(zMeters, position.zMeters) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(xMeters, yMeters, zMeters);
  }

  /** The distance from the centre of the Earth. */
  public double radiusMeters() {
    return Math.sqrt(xMeters * xMeters + yMeters * yMeters + zMeters * zMeters);
  }

  /** Whether a station could stand here. Receivers without a fix send zeros. */
  public boolean isOnEarth() {
    double radiusMeters = radiusMeters();
    return radiusMeters > 6_340_000 && radiusMeters < 6_400_000;
  }
}
