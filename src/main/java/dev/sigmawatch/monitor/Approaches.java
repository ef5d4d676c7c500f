package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.NoiseModel;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a station's approaches add to its raw code's monitor. The defaults add nothing. */
sealed interface Approaches permits ApproachMonitor, NoApproaches {
  /** Takes an epoch that the raw monitor has tested, and returns the events of both. */
  default List<MonitorEvent> process(
      Epoch epoch,
      List<Sighting> sightings,
      List<MonitoredSatellite> raw,
      LatchKeeper rawLatches,
      double periodSeconds) {
    return rawLatches.events();
  }

  /** The raw code's report of the latest epoch, with the smoothed code and the approaches. */
  default StationReport addTo(StationReport raw) {
    return raw;
  }

  default void setModel(NoiseModel next) {}

  default List<SavedArc> arcs(String modelId, GpsTime trusted) {
    return List.of();
  }

  default void awaitArcs(List<SavedArc> arcs) {}

  void reset(@Nullable Satellite satellite);

  void save(Set<DetectorKey> held, Map<DetectorKey, Double> sums);

  /** Takes up the latches and sums of the smoothed code. */
  void restore(MonitorState state);
}
