package dev.sigmawatch.monitor.status;

/**
 * The check that keeps a satellite out of one epoch's levels. Where several object, the last in
 * this order is named, since it explains the others.
 */
public enum Withholding implements WireName {
  /** The noise at this epoch is beyond the gate. */
  GATE,
  /** The range disagrees with the orbit. */
  RANGE,
  /** The signal is far weaker than any that was calibrated. */
  SIGNAL,
  /** Its constellation declares smoothed code, which the default curve cannot test. */
  SMOOTHED,
  /** The measurements are frozen, or the code has no noise of its own. */
  QUIET,
  /** A pseudorange is one that no navigation satellite can have. */
  IMPOSSIBLE
}
