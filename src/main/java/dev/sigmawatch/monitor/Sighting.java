package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * One satellite in view at one epoch, whatever the observable.
 *
 * @param arc null if its pair is incomplete at this epoch
 * @param measurement null without an arc or without look angles
 * @param obstacle what keeps the satellite from being tested, if anything
 */
record Sighting(
    SatelliteObservations observed,
    @Nullable Arc arc,
    @Nullable LookAngles angles,
    @Nullable Measurement measurement,
    @Nullable SatelliteState obstacle) {

  Satellite satellite() {
    return observed.satellite();
  }
}
