package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import org.jspecify.annotations.Nullable;

/**
 * A statistic crossed its threshold.
 *
 * @param satellite null for the whole station
 * @param detector its name, which messages give as {@code monitor}
 */
public record MonitorEvent(
    Type type,
    GpsTime time,
    @Nullable Satellite satellite,
    String detector,
    double statistic,
    double threshold) {

  /** The latch that this event sets or lifts. */
  public DetectorKey key() {
    return new DetectorKey(detector, satellite);
  }

  /** An alarm latches until its clear. A warning excludes nothing. */
  public enum Type implements WireName {
    ALARM,
    CLEAR,
    WARNING
  }
}
