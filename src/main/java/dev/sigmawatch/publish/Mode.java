package dev.sigmawatch.publish;

import dev.sigmawatch.monitor.status.WireName;

/** Where the data comes from. A flight client accepts only {@link #LIVE}. */
public enum Mode implements WireName {
  LIVE,
  SIMULATED,
  REPLAY
}
