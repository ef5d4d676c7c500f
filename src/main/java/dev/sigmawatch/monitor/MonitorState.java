package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a station's monitor keeps across a restart. Arcs are not kept, so satellites warm up again,
 * and neither is progress toward clearing a latch.
 *
 * @param latches each latched satellite with the monitor that raised its alarm
 * @param cusums the variance monitor's sums; a satellite without one starts afresh
 * @param stationCusum the station monitor's statistic
 */
public record MonitorState(
    Map<Satellite, MonitorKind> latches,
    Map<Satellite, Double> cusums,
    boolean stationLatched,
    double stationCusum,
    @Nullable Ecef position,
    List<Ephemeris> orbits) {

  public static final MonitorState EMPTY =
      new MonitorState(Map.of(), Map.of(), false, 0, null, List.of());
}
