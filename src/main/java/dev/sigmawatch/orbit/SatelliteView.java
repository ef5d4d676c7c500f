package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.SignalPair;

/**
 * Where a satellite stands in a station's sky, and whether its operator says it may be used.
 *
 * @param healthy no band is flagged, apart from GPS L5, which is flagged even on satellites that
 *     work normally
 * @param unusableBands bit n is set if the band with the digit n is flagged
 */
public record SatelliteView(LookAngles angles, boolean healthy, int unusableBands) {
  /** With the same health on every band. */
  public SatelliteView(LookAngles angles, boolean healthy) {
    this(angles, healthy, healthy ? 0 : BandHealth.ALL_BANDS);
  }

  /** Whether both signals may be used. */
  public boolean isHealthyOn(SignalPair pair) {
    int bands = SignalStatus.band(pair.first().band()) | SignalStatus.band(pair.second().band());
    return (unusableBands & bands) == 0;
  }
}
