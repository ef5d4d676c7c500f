package dev.sigmawatch.noise;

/**
 * The calibrated noise of one pair on a {@link FurtherChannel}, once its filter has settled.
 *
 * @param noise has no code bias, since a user removes that of the raw code
 * @param smoothingSeconds the time constant that it was calibrated with
 * @param intervalSeconds between the epochs that were filtered
 */
public record ChannelModel(PairModel noise, double smoothingSeconds, double intervalSeconds) {}
