package dev.sigmawatch.monitor.status;

import dev.sigmawatch.integrity.RangeError;

/**
 * One satellite in one channel at one epoch. A figure that is not known is NaN.
 *
 * @param state as this channel alone sees it
 * @param sigmaMeters weights the satellite, once the buffer ratio is applied
 * @param noiseMeters the observable less its constant as known before this epoch
 * @param error what a level takes for the range's error
 */
public record ChannelReading(
    SatelliteState state, double sigmaMeters, double noiseMeters, RangeError error) {}
