package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;

/**
 * One sample that the variance monitor tested.
 *
 * @param noiseMeters code minus carrier less the arc's constant
 * @param cusum the sum after this sample
 */
public record TestedSample(
    GpsTime time,
    Satellite satellite,
    SignalPair signals,
    double elevationDeg,
    double noiseMeters,
    double sigmaNominalMeters,
    double z,
    double cusum) {}
