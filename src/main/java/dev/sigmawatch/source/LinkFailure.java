package dev.sigmawatch.source;

/**
 * Why a connection ended or never began.
 *
 * @param text the cause and, where there is one, the remedy
 */
public record LinkFailure(Kind kind, String text) {
  /** Failures of one kind are logged once. */
  public enum Kind {
    LOOKUP,
    CONNECT,
    TLS,
    LOGIN,
    MOUNTPOINT,
    REPLY,
    CLOSED,
    SILENT,
    UNUSABLE
  }
}
