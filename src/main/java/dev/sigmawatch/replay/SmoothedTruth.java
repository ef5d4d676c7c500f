package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.noise.SmoothingFilter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * The true error of smoothed code: each range's true error through a filter that starts with its
 * arc. It owes nothing to the constants that the monitor estimates.
 */
final class SmoothedTruth {
  private final Map<Satellite, FilteredArc> arcs = new HashMap<>();

  private record FilteredArc(GpsTime start, SmoothingFilter filter) {}

  /** Takes every epoch in turn, and gives the error of each of its approaches. */
  List<ApproachError> errors(
      StationReport report, ToDoubleFunction<SatelliteReport> rangeErrorMeters) {
    GpsTime time = report.time();
    if (report.approaches().isEmpty() || time == null) {
      return List.of();
    }
    double seconds = report.facts().integrityCase().monitor().smoothingSeconds();
    Map<Satellite, Double> smoothed = new HashMap<>();
    for (SatelliteReport one : report.satellites()) {
      NoiseReading reading = one.noise();
      if (reading != null) {
        FilteredArc arc = arcs.get(one.satellite());
        if (arc == null || !arc.start.equals(reading.arcStart())) {
          arc = new FilteredArc(reading.arcStart(), new SmoothingFilter(seconds));
          arcs.put(one.satellite(), arc);
        }
        smoothed.put(one.satellite(), arc.filter.add(time, rangeErrorMeters.applyAsDouble(one)));
      }
    }
    return ReplayedEpoch.approachErrors(
        report, (one, code) -> smoothed.getOrDefault(one.satellite(), 0.0));
  }
}
