package dev.sigmawatch.format.ubx;

/** The layout of RXM-RAWX: a header, then a block for each signal. Offsets are in bytes. */
final class Rawx {
  static final int HEADER_BYTES = 16;
  static final int SECONDS_OF_WEEK = 0;
  static final int WEEK = 8;
  static final int LEAP_SECONDS = 10;
  static final int BLOCK_COUNT = 11;
  static final int RECEIVER_STATUS = 12;
  static final int VERSION = 13;

  /** A bit of the receiver status. */
  static final byte LEAP_SECONDS_KNOWN = 1;

  static final int BLOCK_BYTES = 32;
  static final int CODE = 0;
  static final int PHASE = 8;
  static final int GNSS_ID = 20;
  static final int SV_ID = 21;
  static final int SIGNAL_ID = 22;
  static final int FREQUENCY_ID = 23;
  static final int LOCK_MILLIS = 24;
  static final int CN0 = 26;
  static final int PHASE_DEVIATION = 28;
  static final int TRACKING = 30;

  /** The bits of the tracking status. */
  static final int CODE_VALID = 1;

  static final int PHASE_VALID = 2;
  static final int HALF_CYCLE_RESOLVED = 4;
  static final int HALF_CYCLE_SUBTRACTED = 8;

  /** The phase deviation that marks a phase as invalid. */
  static final int INVALID_DEVIATION = 15;

  /** Where the lock time stops counting. */
  static final int MAX_LOCK_MILLIS = 64_500;

  private Rawx() {}
}
