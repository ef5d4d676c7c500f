package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;

/**
 * Half a minute of one-second changes in code minus carrier, with the history that a filter needs.
 */
final class Burst {
  /**
   * The order of the whitening filter. On changes it takes about ten terms to whiten even white
   * noise.
   */
  static final int HISTORY = 10;

  static final int LENGTH = 30;

  final Satellite satellite;
  final GpsTime end;
  final double elevationDeg;

  /** Newest first. */
  final double[] changesMeters;

  Burst(Satellite satellite, GpsTime end, double elevationDeg, double[] changesMeters) {
    this.satellite = satellite;
    this.end = end;
    this.elevationDeg = elevationDeg;
    this.changesMeters = changesMeters;
  }
}
