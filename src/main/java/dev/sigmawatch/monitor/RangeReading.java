package dev.sigmawatch.monitor;

/**
 * One satellite's pseudorange against its orbit at one epoch.
 *
 * @param misfitMeters the ionosphere-free code less the satellite's clock, its group delay and the
 *     geometric range from the report's position. It still holds the receiver's clock, the
 *     troposphere and all biases. Calibration fits a prediction to it
 * @param orbitInFitInterval false for a broadcast orbit that is used too early or too late
 * @param errorMeters y: the code less the calibrated prediction and the receiver's clock, with the
 *     effect of the stated position's offset. NaN unless the level is measured, as are the two
 *     sigmas
 * @param predictionSigmaMeters σ_d, as widened for the orbit's age and by the last day's residuals
 * @param restSigmaMeters σ_d with this satellite's part of the errors that all share
 */
public record RangeReading(
    double misfitMeters,
    boolean preciseOrbit,
    boolean groupDelayKnown,
    boolean orbitInFitInterval,
    double errorMeters,
    double predictionSigmaMeters,
    double restSigmaMeters) {
  public boolean isPredicted() {
    return !Double.isNaN(errorMeters);
  }
}
