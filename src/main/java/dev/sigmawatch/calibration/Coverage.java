package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.SatelliteState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How much of the recordings reached the fit at all.
 *
 * @param seconds the time that the fitted epochs cover, without the gaps between recordings
 * @param forgottenBefore the time before which there was no room for the data; null if all had room
 */
public record Coverage(double seconds, List<Unused> unused, @Nullable GpsTime forgottenBefore) {
  /**
   * Satellites of one system that gave no noise to measure for much of their time.
   *
   * @param share of their epochs
   */
  public record Unused(
      Constellation constellation,
      SatelliteState cause,
      List<Satellite> satellites,
      double share) {}
}
