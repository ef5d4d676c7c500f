package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Satellite;

/**
 * One measurement of a noise variance.
 *
 * @param weight how many independent samples it is worth
 */
record Scatter(Satellite satellite, double elevationDeg, double squareMeters, double weight) {}
