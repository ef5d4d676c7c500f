package dev.sigmawatch.calibration;

/**
 * What cross-validation expects of a pair's model on data that it has not seen.
 *
 * @param byDay whether whole days were left out in turn, and not passes
 * @param zRms of the held-out samples, with the margin
 * @param alarmsExpected in new data of the same length, estimated from how near the CUSUM came to
 *     its threshold and from the stretches that were left out
 */
public record Forecast(boolean byDay, double zRms, double alarmsExpected) {}
