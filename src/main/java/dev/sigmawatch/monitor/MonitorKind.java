package dev.sigmawatch.monitor;

/** The built-in monitors that can raise an event. Outputs go by a detector's name instead. */
public enum MonitorKind implements WireName {
  /** One satellite, one independent sample each sample period. */
  VARIANCE,
  /** One satellite, whitened residuals at up to 1 Hz. */
  FAST,
  /** The samples of all satellites, pooled. */
  STATION,
  /** One satellite's range against its orbit. */
  RANGE,
  /** One satellite whose data is dead. */
  QUIET,
  /** A detector that has no constant here. */
  OTHER,
  /** One satellite's smoothed code, for the approaches. */
  SMOOTHED;

  /** The constant for a detector's name. */
  public static MonitorKind named(String detector) {
    for (MonitorKind kind : values()) {
      if (kind.wireName().equals(detector)) {
        return kind;
      }
    }
    return OTHER;
  }
}
