package dev.sigmawatch.monitor;

/** The three monitors. */
public enum MonitorKind implements WireName {
  /** One satellite, one independent sample each sample period. */
  VARIANCE,
  /** One satellite, whitened residuals at up to 1 Hz. */
  FAST,
  /** The samples of all satellites, pooled. */
  STATION
}
