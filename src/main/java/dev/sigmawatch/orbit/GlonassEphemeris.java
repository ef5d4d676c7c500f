package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;

/**
 * The state vector of a GLONASS satellite in PZ-90.
 *
 * @param channel the frequency channel, from -7 to 6
 * @param velocity in metres a second
 * @param acceleration the pull of Sun and Moon, in metres a second squared
 * @param clockBiasSeconds minus τn, the sign that RINEX uses
 * @param clockDrift γn
 */
public record GlonassEphemeris(
    Satellite satellite,
    GpsTime referenceTime,
    int channel,
    int health,
    Ecef position,
    Rate velocity,
    Rate acceleration,
    double clockBiasSeconds,
    double clockDrift)
    implements Ephemeris {

  /** A time derivative of an Earth-fixed position. */
  public record Rate(double x, double y, double z) {}
}
