package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;

/**
 * One satellite at one epoch, on the signal pair of its arc: all that a noise model may depend on.
 *
 * @param firstCn0DbHz of the pair's first signal; NaN if the receiver gave none, as for the second
 * @param codeMinusCarrierMeters ionosphere-free, with receiver clock steps taken out
 */
public record Measurement(
    Satellite satellite,
    GpsTime time,
    LookAngles angles,
    double firstCn0DbHz,
    double secondCn0DbHz,
    double codeMinusCarrierMeters) {
  public double elevationDeg() {
    return angles.elevationDeg();
  }
}
