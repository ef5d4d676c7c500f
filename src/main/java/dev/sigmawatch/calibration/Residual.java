package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;

/** What the monitor would make of one point, under the model being fitted. */
public record Residual(
    Satellite satellite, GpsTime time, LookAngles angles, double z, double sigmaMeters) {
  /** The noise, with the constant's share of the scatter scaled out. */
  public double noiseMeters() {
    return z * sigmaMeters;
  }
}
