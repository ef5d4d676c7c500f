package dev.sigmawatch.monitor.status;

/** Whether a satellite counts. Exactly the {@link #OK} ones are in the protection levels. */
public enum SatelliteState implements WireName {
  OK,
  WARMING,
  ALARM,
  BELOW_MASK,
  SINGLE_FREQUENCY,
  NO_ORBIT,
  UNHEALTHY,
  UNCALIBRATED,
  /** Kept out of this epoch by a check; see {@link Withholding}. */
  WITHHELD,
  /** Taken out by an operator. */
  EXCLUDED;

  /** This state, but never {@link #OK} while something speaks against the whole epoch. */
  public SatelliteState unless(boolean opposed) {
    return opposed && this == OK ? WARMING : this;
  }
}
