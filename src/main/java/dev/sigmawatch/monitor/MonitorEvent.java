package dev.sigmawatch.monitor;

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

  /**
   * An event of a built-in monitor.
   *
   * @deprecated give the detector's name
   */
  @Deprecated
  public MonitorEvent(
      Type type,
      GpsTime time,
      @Nullable Satellite satellite,
      MonitorKind monitor,
      double statistic,
      double threshold) {
    this(type, time, satellite, monitor.wireName(), statistic, threshold);
  }

  /**
   * The detector as a constant.
   *
   * @deprecated use {@link #detector}
   */
  @Deprecated
  public MonitorKind monitor() {
    return MonitorKind.named(detector);
  }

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
