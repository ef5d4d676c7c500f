package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.gnss.Signal;

/**
 * The field widths and units of MSM4 to MSM7. In every signed field the most negative value means
 * "invalid".
 *
 * @param rates whether extended satellite information and range rates are present
 */
record MsmLayout(
    boolean rates,
    int codeBits,
    double codeUnitMeters,
    int phaseBits,
    double phaseUnitMeters,
    LockScale lock,
    int cn0Bits,
    double cn0UnitDbHz) {

  /** From the message number to the end of the signal mask. */
  static final int HEADER_BITS = 169;

  static final int MAX_CELLS = 64;

  static final int WHOLE_MILLIS_BITS = 8; // DF397
  static final int INVALID_WHOLE_MILLIS = 255;
  static final int INFO_BITS = 4; // DF419 for GLONASS
  static final int ROUGH_RANGE_BITS = 10; // DF398
  static final double ROUGH_UNIT_METERS = Signal.METERS_PER_MILLISECOND * 0x1p-10;
  static final int ROUGH_RATE_BITS = 14; // DF399
  static final int FINE_RATE_BITS = 15; // DF404

  private static final MsmLayout[] FROM_MSM4 = {
    standard(false), standard(true), extended(false), extended(true)
  };

  /** For a level from 4 to 7. */
  static MsmLayout of(int level) {
    return FROM_MSM4[level - 4];
  }

  /** DF400 to DF403. */
  private static MsmLayout standard(boolean rates) {
    double millisecond = Signal.METERS_PER_MILLISECOND;
    return new MsmLayout(
        rates, 15, millisecond * 0x1p-24, 22, millisecond * 0x1p-29, LockScale.MSM, 6, 1);
  }

  /** DF405 to DF408. */
  private static MsmLayout extended(boolean rates) {
    double millisecond = Signal.METERS_PER_MILLISECOND;
    return new MsmLayout(
        rates,
        20,
        millisecond * 0x1p-29,
        24,
        millisecond * 0x1p-31,
        LockScale.MSM_EXTENDED,
        10,
        0x1p-4);
  }

  static int invalid(int bits) {
    return -1 << (bits - 1);
  }

  int bitsPerSatellite() {
    return WHOLE_MILLIS_BITS + ROUGH_RANGE_BITS + (rates ? INFO_BITS + ROUGH_RATE_BITS : 0);
  }

  int bitsPerCell() {
    return codeBits + phaseBits + lock.bits + 1 + cn0Bits + (rates ? FINE_RATE_BITS : 0);
  }
}
