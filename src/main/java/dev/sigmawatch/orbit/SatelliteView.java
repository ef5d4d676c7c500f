package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.LookAngles;

/** Where a satellite stands in a station's sky, and whether its operator says it may be used. */
public record SatelliteView(LookAngles angles, boolean healthy) {}
