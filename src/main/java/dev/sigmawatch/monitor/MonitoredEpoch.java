package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.NoiseModel;
import java.util.List;

/**
 * One epoch of an observable, as its detectors see it.
 *
 * @param satellites those in view, in order, each compared with its constant and not yet sampled
 * @param modelInUse whether the model has a curve for any pair in view, in which case satellites on
 *     other pairs are not used
 */
@Internal
public record MonitoredEpoch(
    Epoch epoch,
    EpochCadence cadence,
    NoiseModel model,
    boolean modelInUse,
    List<MonitoredSatellite> satellites) {}
