package dev.sigmawatch.relay;

/** What a station must be for its observations to be relayed. */
public enum Requirement {
  ASSURED,
  AVAILABLE
}
