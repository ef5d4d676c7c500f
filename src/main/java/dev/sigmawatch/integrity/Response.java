package dev.sigmawatch.integrity;

/** What a finding of the fast or the station monitor leads to. */
public enum Response {
  OFF,
  WARN,
  EXCLUDE
}
