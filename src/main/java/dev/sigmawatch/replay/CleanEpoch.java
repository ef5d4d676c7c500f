package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;

/** A recorded epoch with what the monitor makes of it as it is. Any thread may read it. */
final class CleanEpoch {
  final Epoch epoch;
  final StationReport report;

  /** Since the recording's first epoch. */
  final double seconds;

  private final double[] noiseMeters = new double[Satellite.COUNT];

  CleanEpoch(Epoch epoch, double seconds, StationReport report, Baseline baseline) {
    this.epoch = epoch;
    this.seconds = seconds;
    this.report = report;
    for (SatelliteReport satellite : report.satellites()) {
      noiseMeters[satellite.satellite().index()] = baseline.noiseMeters(satellite);
    }
  }

  /** The real noise, about the mean of the whole arc; zero where none was measured. */
  double noiseMeters(Satellite satellite) {
    return noiseMeters[satellite.index()];
  }
}
