package dev.sigmawatch.simulation;

/** The wire formats in which a simulated station is written. */
public enum StreamFormat {
  /** RTCM3 with MSM7 observations. */
  RTCM3,
  /** RTCM3 with MSM4 observations, which are coarser and lack the GLONASS channel. */
  MSM4,
  /** RXM-RAWX, RXM-SFRBX and a position message. */
  UBX
}
