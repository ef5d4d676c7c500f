package dev.sigmawatch.orbit;

/**
 * What a navigation message says of a satellite's signals, beyond its health word.
 *
 * @param flags {@link #NO_ACCURACY}, and {@link #band} of each further band that is not to be used
 * @param firstDelaySeconds TGD, TGD1 or BGD(E1,E5a); NaN if it is not known
 * @param secondDelaySeconds TGD2 or BGD(E1,E5b); NaN if it is not known
 */
public record SignalStatus(
    MessageKind message, int flags, double firstDelaySeconds, double secondDelaySeconds) {

  /** The names are stored in the saved state. */
  public enum MessageKind {
    /** LNAV, I/NAV, D1 or D2, or one that is not known. */
    MAIN,
    /** Galileo's F/NAV, which knows the health of E5a alone. */
    FNAV,
    /** GPS CNAV, which is heeded for its health bits and never used as an orbit. */
    CNAV
  }

  /** The message declines to predict its accuracy: URA index 15, or SISA 255. */
  public static final int NO_ACCURACY = 1;

  public static final SignalStatus UNKNOWN =
      new SignalStatus(MessageKind.MAIN, 0, Double.NaN, Double.NaN);

  /** The bit for a band, by its digit in a signal's name. */
  public static int band(int digit) {
    return 1 << digit;
  }

  /** From the three health bits of CNAV message 10: L1, L2 and L5, the last being the lowest. */
  public static SignalStatus ofCnav(int healthBits) {
    int flags =
        (healthBits >> 2 & 1) * band(1)
            | (healthBits >> 1 & 1) * band(2)
            | (healthBits & 1) * band(5);
    return new SignalStatus(MessageKind.CNAV, flags, Double.NaN, Double.NaN);
  }

  public boolean lacksAccuracy() {
    return (flags & NO_ACCURACY) != 0;
  }

  SignalStatus withFlags(int more) {
    return new SignalStatus(message, flags | more, firstDelaySeconds, secondDelaySeconds);
  }
}
