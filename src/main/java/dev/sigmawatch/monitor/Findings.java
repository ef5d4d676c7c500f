package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.EpochCadence;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the monitors find in one epoch, and the circumstances that they all need. */
final class Findings {
  final GpsTime time;
  final EpochCadence cadence;
  final List<MonitorEvent> events = new ArrayList<>();
  final List<TestedSample> samples = new ArrayList<>();

  Findings(GpsTime time, EpochCadence cadence) {
    this.time = time;
    this.cadence = cadence;
  }

  void raise(
      MonitorEvent.Type type,
      @Nullable Satellite satellite,
      MonitorKind monitor,
      double statistic,
      double threshold) {
    events.add(new MonitorEvent(type, time, satellite, monitor, statistic, threshold));
  }
}
