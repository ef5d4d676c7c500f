package dev.sigmawatch.integrity;

/** What a finding of the fast, the station or the carrier monitor leads to. */
public enum Response {
  OFF,
  WARN,
  EXCLUDE
}
