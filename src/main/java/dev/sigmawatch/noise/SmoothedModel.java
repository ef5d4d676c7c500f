package dev.sigmawatch.noise;

/**
 * The calibrated noise of one pair's smoothed code, once the filter has settled.
 *
 * @param noise has no code bias, since a user removes that of the raw code
 * @param smoothingSeconds the time constant that it was calibrated with
 * @param intervalSeconds between the epochs that were smoothed
 */
public record SmoothedModel(PairModel noise, double smoothingSeconds, double intervalSeconds) {}
