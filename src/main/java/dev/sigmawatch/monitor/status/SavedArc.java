package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.noise.SavedConstant;

/**
 * A tested arc at the moment when the data broke off, with what can prove later that it held.
 *
 * @param key the satellite, and the variance detector of the observable
 * @param modelId of the model that it was tested under; empty for the default curve
 * @param seen the last time tag that is known to have been right
 */
public record SavedArc(
    DetectorKey key,
    String modelId,
    SignalPair signals,
    GpsTime seen,
    double geometryFreeMeters,
    SavedConstant constant) {}
