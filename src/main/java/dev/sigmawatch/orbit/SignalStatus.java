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
    /** GPS CNAV, of which only the health bits are used, never the orbit. */
    CNAV
  }

  /** The satellite predicts no accuracy, predicts a poor one, or has raised its alert flag. */
  public static final int NO_ACCURACY = 1;

  public static final SignalStatus UNKNOWN =
      new SignalStatus(MessageKind.MAIN, 0, Double.NaN, Double.NaN);

  /** The bit for a band, by its digit in a signal's name. */
  public static int band(int digit) {
    return 1 << digit;
  }

  /**
   * From CNAV message 10.
   *
   * @param healthBits L1, L2 and L5, the last being the lowest
   * @param alert the alert flag, which is taken for the two bands that carry CNAV
   */
  public static SignalStatus ofCnav(int healthBits, boolean alert) {
    int flags =
        (healthBits >> 2 & 1) * band(1)
            | (healthBits >> 1 & 1) * band(2)
            | (healthBits & 1) * band(5)
            | (alert ? band(2) | band(5) : 0);
    return new SignalStatus(MessageKind.CNAV, flags, Double.NaN, Double.NaN);
  }

  public boolean lacksAccuracy() {
    return (flags & NO_ACCURACY) != 0;
  }

  public SignalStatus withFlags(int more) {
    return new SignalStatus(message, flags | more, firstDelaySeconds, secondDelaySeconds);
  }
}
