package dev.sigmawatch.monitor.status;

import dev.sigmawatch.orbit.Ephemeris;

/**
 * What an aircraft adds to its smoothed ionosphere-free code of one satellite, so that the sum is
 * the geometric range less the satellite's clock, plus one clock for the constellation. It holds
 * the troposphere, the group delays and the errors of the orbit.
 *
 * @param metersPerSecond its predicted rate, which is that of the troposphere. No measurement
 *     enters it, so a fault of the receiver cannot grow with the age of a status
 * @param orbit the ephemeris that it is for
 */
public record Correction(double meters, double metersPerSecond, Ephemeris orbit) {}
