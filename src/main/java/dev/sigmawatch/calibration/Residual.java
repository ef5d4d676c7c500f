package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import java.util.List;

/** The monitor's z and nominal sigma at one point, under the model being fitted. */
public record Residual(
    Satellite satellite, GpsTime time, LookAngles angles, double z, double sigmaMeters) {
  static double zRms(List<Residual> residuals) {
    return Math.sqrt(
        residuals.stream().mapToDouble(one -> one.z * one.z).average().orElse(Double.NaN));
  }

  /** The noise, with the constant's share of the scatter scaled out. */
  public double noiseMeters() {
    return z * sigmaMeters;
  }
}
