package dev.sigmawatch.format.rinex;

/** A record that cannot be read. The reader reports it and goes on with the next one. */
final class DamagedRecordException extends Exception {
  private static final long serialVersionUID = 1L;

  DamagedRecordException(String cause) {
    super(cause, null, false, false);
  }
}
