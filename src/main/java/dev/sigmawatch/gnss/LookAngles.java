package dev.sigmawatch.gnss;

/**
 * The direction to a satellite.
 *
 * @param azimuthRad clockwise from north, from 0 to 2π
 * @param elevationRad above the ellipsoid's horizon
 */
public record LookAngles(double azimuthRad, double elevationRad) {
  public static LookAngles ofDegrees(double azimuthDeg, double elevationDeg) {
    return new LookAngles(Math.toRadians(azimuthDeg), Math.toRadians(elevationDeg));
  }

  public double azimuthDeg() {
    return Math.toDegrees(azimuthRad);
  }

  public double elevationDeg() {
    return Math.toDegrees(elevationRad);
  }
}
