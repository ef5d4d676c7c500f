package dev.sigmawatch.monitor.status;

/**
 * One satellite's pseudorange against its orbit at one epoch.
 *
 * @param misfitMeters the ionosphere-free code less the satellite's clock, its group delay and the
 *     geometric range from the report's position. It still holds the receiver's clock, the
 *     troposphere and all biases. Calibration fits a prediction to it
 * @param orbitInFitInterval false for a broadcast orbit that is used too early or too late
 * @param predictionSigmaMeters σ_d, as widened for the orbit's age and by the last day's residuals;
 *     NaN unless the satellite's error is measured
 */
public record RangeReading(
    double misfitMeters,
    boolean preciseOrbit,
    boolean groupDelayKnown,
    boolean orbitInFitInterval,
    double predictionSigmaMeters) {
  public boolean isPredicted() {
    return !Double.isNaN(predictionSigmaMeters);
  }
}
