package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.noise.SavedConstant;
import java.util.Map;

/**
 * A tested arc at the moment when the data broke off, with the carrier from which the break can be
 * measured.
 *
 * @param modelId of the model that it was tested under; empty for the default curve
 * @param constants by the name of the channel
 */
public record SavedArc(
    Satellite satellite,
    String modelId,
    SignalPair signals,
    Reference reference,
    Map<String, SavedConstant> constants) {

  /**
   * The ionosphere-free carrier and code of one epoch.
   *
   * @param series the same for references whose receiver clocks are known against one another
   * @param mapping the troposphere's delay over that at the zenith
   * @param offsetMeters what was added to code minus carrier for bridges and clock steps
   */
  public record Reference(
      GpsTime time,
      long series,
      double carrierMeters,
      double codeMeters,
      double mapping,
      double offsetMeters) {}
}
