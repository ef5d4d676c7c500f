package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.noise.SmoothingFilter;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Sets one monitor's reports beside the true errors. A range's true error is its noise about the
 * mean of its whole arc, plus what was injected. The approaches get it through a smoothing filter
 * that starts with the arc. Nothing here rests on the constants that the monitor estimates.
 */
final class TrueErrors {
  private final StationMonitor monitor;
  private final Map<Satellite, FilteredArc> arcs = new HashMap<>();
  private long epochs;

  private record FilteredArc(GpsTime start, SmoothingFilter filter) {}

  TrueErrors(StationMonitor monitor) {
    this.monitor = monitor;
  }

  /**
   * Call after each epoch that the monitor has processed.
   *
   * @param clean the report without injected faults, if any were injected
   * @return null if the epoch repeats a time tag, or is left out for lack of constellations
   */
  @Nullable ReplayedEpoch judge(
      ToDoubleFunction<Satellite> rangeErrorMeters, @Nullable StationReport clean) {
    StationReport tested = monitor.tested();
    if (tested.facts().epochs() == epochs) {
      return null;
    }
    epochs = tested.facts().epochs();
    Map<Satellite, Double> smoothed =
        tested.approaches().isEmpty() ? Map.of() : smooth(tested, rangeErrorMeters);
    if (monitor.report().facts().epochs() != epochs) {
      return null;
    }
    return new ReplayedEpoch(
        tested,
        clean,
        ReplayedEpoch.stationError(
            tested, (one, code) -> rangeErrorMeters.applyAsDouble(one.satellite())),
        ReplayedEpoch.approachErrors(
            tested, (one, code) -> smoothed.getOrDefault(one.satellite(), 0.0)));
  }

  private Map<Satellite, Double> smooth(
      StationReport report, ToDoubleFunction<Satellite> rangeErrorMeters) {
    GpsTime time = Objects.requireNonNull(report.time());
    double seconds = report.facts().integrityCase().monitor().smoothingSeconds();
    Map<Satellite, Double> smoothed = new HashMap<>();
    for (SatelliteReport one : report.satellites()) {
      NoiseReading reading = one.noise();
      if (reading != null) {
        Satellite satellite = one.satellite();
        FilteredArc arc = arcs.get(satellite);
        if (arc == null || !arc.start.equals(reading.arcStart())) {
          arc = new FilteredArc(reading.arcStart(), new SmoothingFilter(seconds));
          arcs.put(satellite, arc);
        }
        smoothed.put(satellite, arc.filter.add(time, rangeErrorMeters.applyAsDouble(satellite)));
      }
    }
    return smoothed;
  }
}
