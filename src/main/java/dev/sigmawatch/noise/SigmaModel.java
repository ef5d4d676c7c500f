package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;
import java.util.Map;

/**
 * A nominal sigma: the measured RMS at an elevation, times a satellite's factor, times a margin.
 *
 * @param unseenFactor for a satellite that the calibration did not see
 * @param margin makes a Gaussian of this sigma bound the measured tails
 */
public record SigmaModel(
    ElevationCurve rms, Map<Satellite, Double> factors, double unseenFactor, double margin) {

  public double factor(Satellite satellite) {
    Double factor = factors.get(satellite);
    return factor == null ? unseenFactor : factor;
  }

  public double sigmaMeters(Satellite satellite, double elevationDeg) {
    return rms.metersAt(elevationDeg) * factor(satellite) * margin;
  }
}
