package dev.sigmawatch.client;

/** Whether a station may be used, or the first rule that forbids it. */
public enum Usability {
  USABLE,
  NO_CONNECTION,
  /** Rule 1. Reconnect. */
  BROKEN,
  /** Rule 2. Reconnect. */
  SILENT,
  /** None has come for this station on this connection. */
  NO_STATUS,
  /** Rule 5, for the station or the approach. */
  UNAVAILABLE,
  /** Rule 4. */
  EXPIRED,
  /** Rule 8: the data is simulated or replayed. */
  NOT_LIVE,
  /** Rule 8. */
  NOT_ASSURED,
  /** Rule 8: the daemon's risks or MTBS are laxer than the requirements, or not stated. */
  LAX_CASE,
  /** Rule 8: not the approved {@code model_id}, or not the pinned {@code case_id}. */
  OTHER_MODEL,
  /** Rule 9. */
  TIME_MISMATCH,
  /** The station has no approach of that id. */
  NO_APPROACH,
  /** Those of the caller's satellites that may be used fix no position. */
  TOO_FEW_SATELLITES,
  /** A level for the caller's satellites exceeds the alert limit in hello. */
  ALERT_LIMIT
}
