package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;

/** One orbit of one satellite. All its times are dated and on the GPS scale. */
public sealed interface Ephemeris permits KeplerEphemeris, GlonassEphemeris, PreciseEphemeris {
  Satellite satellite();

  /** The instant that the orbit is fitted around: toe, or tb for GLONASS. */
  GpsTime referenceTime();

  /** The health word as a RINEX navigation file gives it for this constellation. */
  int health();
}
