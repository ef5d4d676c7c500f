package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.orbit.Ephemeris;
import org.jspecify.annotations.Nullable;

/**
 * One satellite in view at one epoch, whatever the observable.
 *
 * @param arc null if its pair is incomplete at this epoch
 * @param orbit null if the look angles are the receiver's own, or missing
 * @param measurement null without an arc or without look angles
 * @param obstacle what keeps the satellite from being tested, if anything
 */
record Sighting(
    Satellite satellite,
    @Nullable Arc arc,
    @Nullable Ephemeris orbit,
    @Nullable LookAngles angles,
    @Nullable Measurement measurement,
    @Nullable SatelliteState obstacle) {}
