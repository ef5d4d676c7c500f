package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Cusum;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.PooledCusum;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.Thresholds;

/**
 * The station monitor. Excluding satellites one by one while fresh ones rise never ends a fault on
 * the whole site, so this pools them all, those in alarm too, and stops the station.
 */
final class SiteMonitor {
  private final Response response;
  private final PooledCusum cusum;

  /**
   * Set by an alarm. One restored under another setting stays until the mirror test or a reset
   * clears it.
   */
  private boolean latched;

  SiteMonitor(MonitorSettings settings, MonitorState state) {
    response = settings.station();
    cusum = new PooledCusum(Thresholds.station(settings), state.stationCusum());
    latched = state.stationLatched();
    if (latched) {
      cusum.trip();
    }
  }

  void add(Satellite satellite, double z, boolean trustsQuiet, Findings findings) {
    if (response == Response.OFF && !latched) {
      return;
    }
    if (cusum.isTripped() && !trustsQuiet) {
      cusum.trip();
      return;
    }
    Cusum.Change change = cusum.add(satellite, z);
    if (change == Cusum.Change.TRIPPED) {
      latched = response == Response.EXCLUDE;
      findings.raise(
          latched ? MonitorEvent.Type.ALARM : MonitorEvent.Type.WARNING,
          null,
          MonitorKind.STATION,
          cusum.statistic(),
          cusum.threshold());
    } else if (change == Cusum.Change.RECOVERED && latched) {
      latched = false;
      findings.raise(
          MonitorEvent.Type.CLEAR, null, MonitorKind.STATION, cusum.mirror(), cusum.threshold());
    }
  }

  boolean isLatched() {
    return latched;
  }

  boolean isWarning() {
    return cusum.isTripped() && !latched;
  }

  /** NaN while off. */
  double statistic() {
    return response == Response.OFF ? Double.NaN : cusum.statistic();
  }

  double threshold() {
    return response == Response.OFF ? Double.NaN : cusum.threshold();
  }

  double savedStatistic() {
    return cusum.statistic();
  }
}
