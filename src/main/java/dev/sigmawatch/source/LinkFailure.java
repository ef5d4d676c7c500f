package dev.sigmawatch.source;

/**
 * Why a connection ended or never began.
 *
 * @param text the cause and, where there is one, the remedy
 * @param retryAfterSeconds the server's Retry-After; 0 if it does not say
 */
public record LinkFailure(Kind kind, String text, long retryAfterSeconds) {
  public LinkFailure(Kind kind, String text) {
    this(kind, text, 0);
  }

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
    UNUSABLE,
    /** The server says that it gets too many requests. */
    BUSY
  }
}
