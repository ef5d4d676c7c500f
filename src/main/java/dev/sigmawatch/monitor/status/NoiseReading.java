package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.GpsTime;

/**
 * One satellite's code minus carrier at one epoch, sampled or not. Calibration and fault injection
 * work from these.
 *
 * @param arcStart the first epoch of the arc, over which the constant holds
 * @param codeMinusCarrierMeters ionosphere-free, with slips bridged and the receiver's clocks taken
 *     out
 * @param noiseMeters that less the model's bias and the constant as known before this epoch; NaN
 *     until there is one
 * @param firstCn0DbHz of the pair's first signal; NaN if the receiver gave none, as for the second
 * @param carrierRatio δ over its typical sigma, whatever the model; NaN if δ is not known
 */
public record NoiseReading(
    GpsTime arcStart,
    double codeMinusCarrierMeters,
    double noiseMeters,
    double firstCn0DbHz,
    double secondCn0DbHz,
    double carrierRatio) {}
