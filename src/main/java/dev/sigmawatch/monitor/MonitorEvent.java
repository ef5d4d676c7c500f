package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import org.jspecify.annotations.Nullable;

/**
 * A statistic crossed its threshold.
 *
 * @param satellite null for the whole station
 */
public record MonitorEvent(
    Type type,
    GpsTime time,
    @Nullable Satellite satellite,
    MonitorKind monitor,
    double statistic,
    double threshold) {

  /** An alarm latches until its clear. A warning excludes nothing. */
  public enum Type implements WireName {
    ALARM,
    CLEAR,
    WARNING
  }
}
