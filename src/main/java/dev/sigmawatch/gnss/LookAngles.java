package dev.sigmawatch.gnss;

/**
 * The direction to a satellite.
 *
 * @param azimuthRad clockwise from north, from 0 to 2π
 * @param elevationRad above the ellipsoid's horizon
 * @param east with {@code north} and {@code up}, the same direction as a unit vector
 */
public record LookAngles(
    double azimuthRad, double elevationRad, double east, double north, double up) {
  public LookAngles(double azimuthRad, double elevationRad) {
    this(
        azimuthRad,
        elevationRad,
        Math.cos(elevationRad) * Math.sin(azimuthRad),
        Math.cos(elevationRad) * Math.cos(azimuthRad),
        Math.sin(elevationRad));
  }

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
