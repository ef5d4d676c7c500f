package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Satellite;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The monitors of every satellite that a station has seen. They last across arcs and passes. */
final class SatelliteMonitors {
  private final @Nullable SatelliteMonitor[] monitors = new SatelliteMonitor[Satellite.COUNT];
  private final SharedTests shared;
  private List<Satellite> alarms = List.of();

  SatelliteMonitors(SharedTests shared) {
    this.shared = shared;
  }

  SatelliteMonitor of(Satellite satellite) {
    SatelliteMonitor monitor = monitors[satellite.index()];
    if (monitor == null) {
      monitor = new SatelliteMonitor(satellite, shared, null, null);
      monitors[satellite.index()] = monitor;
    }
    return monitor;
  }

  void restore(MonitorState state) {
    for (int index = 0; index < monitors.length; index++) {
      Satellite satellite = Satellite.ofIndex(index);
      Double sum = state.cusums().get(satellite);
      MonitorKind latch = state.latches().get(satellite);
      monitors[index] =
          sum == null && latch == null ? null : new SatelliteMonitor(satellite, shared, sum, latch);
    }
    relistAlarms();
  }

  void adoptModel() {
    for (SatelliteMonitor monitor : monitors) {
      if (monitor != null) {
        monitor.adoptModel();
      }
    }
  }

  /** The latched satellites in order, as of the last {@link #relistAlarms}. */
  List<Satellite> alarms() {
    return alarms;
  }

  void relistAlarms() {
    alarms = List.copyOf(latches().keySet());
  }

  Map<Satellite, MonitorKind> latches() {
    return collect(SatelliteMonitor::latch);
  }

  Map<Satellite, Double> sums() {
    return collect(SatelliteMonitor::sum);
  }

  private <T> Map<Satellite, T> collect(Function<SatelliteMonitor, @Nullable T> part) {
    Map<Satellite, T> parts = new TreeMap<>();
    for (int index = 0; index < monitors.length; index++) {
      SatelliteMonitor monitor = monitors[index];
      T value = monitor == null ? null : part.apply(monitor);
      if (value != null) {
        parts.put(Satellite.ofIndex(index), value);
      }
    }
    return Collections.unmodifiableMap(parts);
  }
}
