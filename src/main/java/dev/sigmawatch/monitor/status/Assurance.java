package dev.sigmawatch.monitor.status;

/** The {@code integrity} field of a status. Only {@link #ASSURED} carries the integrity claim. */
public enum Assurance implements WireName {
  ASSURED,
  UNCALIBRATED,
  BUDGET_WAIVED
}
