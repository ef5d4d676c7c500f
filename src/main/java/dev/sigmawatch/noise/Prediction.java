package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;
import java.util.Map;

/**
 * What calibration adds to the orbits to predict a station's pseudoranges. The predicted range is
 * the geometric range from the model's position, with the satellite's clock and group delay, the
 * troposphere, and the biases below.
 *
 * @param positionSigmaMeters of the calibrated height; the horizontal coordinates have half of it
 * @param zenithDelayMeters the mean delay of the troposphere during calibration
 * @param preciseOrbits whether it was fitted with SP3 orbits. The satellites' biases and sigmas
 *     hold only with the same kind of orbit
 */
public record Prediction(
    double positionSigmaMeters,
    double zenithDelayMeters,
    boolean preciseOrbits,
    Map<PairKey, PairRanges> pairs) {
  /**
   * The prediction of one signal pair.
   *
   * @param biasMeters the receiver's delay on this pair, against the constellation's other pairs
   * @param unseenSigmaMeters the prediction error of a satellite that calibration did not see
   */
  public record PairRanges(
      double biasMeters, double unseenSigmaMeters, Map<Satellite, SatelliteRange> satellites) {}

  /**
   * The prediction of one satellite on one pair.
   *
   * @param sigmaMeters σ_d, which bounds the error of the orbit, the clock and this bias
   */
  public record SatelliteRange(double biasMeters, double sigmaMeters) {}
}
