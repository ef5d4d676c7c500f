package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.noise.NominalNoise;

/**
 * A satellite that both monitors vouch for, and that so counts in the approaches.
 *
 * @param nominal the model of its smoothed code
 */
record UsableSatellite(
    Satellite id,
    SignalPair signals,
    LookAngles angles,
    SmoothedReading code,
    NominalNoise nominal) {}
