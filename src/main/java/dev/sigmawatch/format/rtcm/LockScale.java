package dev.sigmawatch.format.rtcm;

/** The three scales on which RTCM3 says how long a carrier has been tracked without a break. */
enum LockScale {
  /** DF013 in 1004 and 1012. */
  LEGACY(7, 127),
  /** DF402 in MSM4 and MSM5. */
  MSM(4, 15),
  /** DF407 in MSM6 and MSM7. */
  MSM_EXTENDED(10, 704);

  final int bits;

  /** The indicator at which the scale saturates. */
  private final int top;

  LockScale(int bits, int top) {
    this.bits = bits;
    this.top = top;
  }

  /** The lock has lasted at least this long. */
  int minimumMillis(int indicator) {
    int i = Math.min(indicator, top);
    return switch (this) {
      // The step doubles every 24 indicators.
      case LEGACY -> 1000 * (i == top ? 937 : ((i % 24 + 24) << (i / 24)) - 24);
      case MSM -> i == 0 ? 0 : 16 << i;
      // The step doubles every 32 indicators, from 64 on.
      case MSM_EXTENDED -> i < 64 ? i : (i % 32 + 32) << (i / 32 - 1);
    };
  }

  /** The lock has lasted less than this. */
  int limitMillis(int indicator) {
    return indicator >= top ? Integer.MAX_VALUE : minimumMillis(indicator + 1);
  }

  int indicator(long lockMillis) {
    int indicator = 0;
    for (int bit = 1 << (bits - 1); bit > 0; bit >>= 1) {
      if (indicator + bit <= top && minimumMillis(indicator + bit) <= lockMillis) {
        indicator += bit;
      }
    }
    return indicator;
  }
}
