package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;

/**
 * The state vector of a GLONASS satellite in PZ-90.
 *
 * @param channel the frequency channel, from -7 to 6
 * @param health not 0 if Bn, FT or the almanac's Cn forbids its use
 * @param velocity in metres a second
 * @param acceleration the lunisolar acceleration, in metres a second squared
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

  /** The same orbit, flagged as unhealthy. */
  public GlonassEphemeris unhealthy() {
    return new GlonassEphemeris(
        satellite,
        referenceTime,
        channel,
        health | 1,
        position,
        velocity,
        acceleration,
        clockBiasSeconds,
        clockDrift);
  }

  /** A time derivative of an Earth-fixed position. */
  public record Rate(double x, double y, double z) {}
}
