package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.GpsTime;

/**
 * All that a {@link Sampler} needs to go on with an arc's constant.
 *
 * @param lastInConstant the last sample that entered the constant, which a gated one does not
 * @param slow with its variance and covariance, the Gauss-Markov state of {@link ArcConstant}
 */
public record SavedConstant(
    GpsTime lastSample,
    GpsTime lastInConstant,
    int samples,
    double meters,
    double varianceSquareMeters,
    double lastSampleMeters,
    double slow,
    double slowVariance,
    double covarianceMeters) {}
