package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;

/**
 * One satellite at one epoch, on the signal pair of its arc: all that a noise model may depend on.
 *
 * @param firstCn0DbHz of the pair's first signal; NaN if the receiver gave none, as for the second
 * @param codeMinusCarrierMeters ionosphere-free, with slips bridged and the receiver's clocks taken
 *     out
 * @param carrierChangeMeters δ, the change of the carrier less that of the predicted range and of
 *     the receiver; NaN if it is not known, or the receiver flagged a slip
 * @param carrierSigmaMeters of δ for a typical satellite and receiver, at this interval and
 *     geometry
 */
public record Measurement(
    Satellite satellite,
    GpsTime time,
    LookAngles angles,
    double firstCn0DbHz,
    double secondCn0DbHz,
    double codeMinusCarrierMeters,
    double carrierChangeMeters,
    double carrierSigmaMeters) {

  /** Without δ. */
  public Measurement(
      Satellite satellite,
      GpsTime time,
      LookAngles angles,
      double firstCn0DbHz,
      double secondCn0DbHz,
      double codeMinusCarrierMeters) {
    this(
        satellite,
        time,
        angles,
        firstCn0DbHz,
        secondCn0DbHz,
        codeMinusCarrierMeters,
        Double.NaN,
        Double.NaN);
  }

  public double elevationDeg() {
    return angles.elevationDeg();
  }
}
