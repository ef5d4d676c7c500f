package dev.sigmawatch.orbit;

import static dev.sigmawatch.orbit.SignalStatus.NO_ACCURACY;
import static dev.sigmawatch.orbit.SignalStatus.band;

import dev.sigmawatch.orbit.SignalStatus.MessageKind;
import org.jspecify.annotations.Nullable;

/** Which bands of a satellite are not to be used, as masks of {@link SignalStatus#band}. */
final class BandHealth {
  static final int ALL_BANDS = 0b11_1111_1110;

  /** A QZSS satellite sends L1 C/A or L1 C/B and flags the other. */
  private static final int QZSS_L1_ALTERNATIVES = 0b01_0001;

  /** An I/NAV message that is older than an F/NAV message by more than this cannot overrule it. */
  private static final int MAX_OVERRULING_AGE_SECONDS = 3 * 3600;

  private BandHealth() {}

  /** The bands that one message flags, with {@link SignalStatus#NO_ACCURACY} if it says so. */
  static int flags(Ephemeris ephemeris) {
    int word = ephemeris.health();
    int bands =
        switch (ephemeris.satellite().constellation()) {
          case GALILEO -> galileoBands(word);
          case QZSS -> qzssBands(word);
          case GPS, GLONASS, BEIDOU -> word == 0 ? 0 : ALL_BANDS;
        };
    return ephemeris instanceof KeplerEphemeris kepler ? bands | kepler.signals().flags() : bands;
  }

  /** Three bits each for E1, E5a and E5b, from the lowest. Band 8 is E5a and E5b together. */
  private static int galileoBands(int word) {
    return when(word & 0b000_000_111, band(1))
        | when(word & 0b000_111_000, band(5) | band(8))
        | when(word & 0b111_000_000, band(7) | band(8))
        | when(word & ~0b111_111_111, ALL_BANDS);
  }

  /**
   * From the highest of six bits: the signal that carries the message, L1 C/A, L2, L5, L1C, C/B.
   */
  private static int qzssBands(int word) {
    return when(word & ~0b01_1111, ALL_BANDS)
        | when(word & 0b00_1000, band(2))
        | when(word & 0b00_0100, band(5))
        | when(word & 0b00_0010, band(1))
        | ((word & QZSS_L1_ALTERNATIVES) == QZSS_L1_ALTERNATIVES ? band(1) : 0);
  }

  private static int when(int bits, int bands) {
    return bits == 0 ? 0 : bands;
  }

  /**
   * What the two messages in force say together.
   *
   * @param second F/NAV or CNAV
   */
  static int unusableBands(@Nullable Ephemeris main, @Nullable Ephemeris second) {
    int flags = main == null ? 0 : flags(main);
    if (second != null) {
      int secondFlags = flags(second);
      if (main == null && message(second) == MessageKind.FNAV) {
        // Without I/NAV the health of the other bands is unknown, so any flag applies to all.
        return when(secondFlags, ALL_BANDS);
      }
      // Some receivers put SISA 255 into every F/NAV message, so a current I/NAV value decides.
      boolean overruled =
          main != null
              && second.referenceTime().secondsSince(main.referenceTime())
                  <= MAX_OVERRULING_AGE_SECONDS;
      flags |= overruled ? secondFlags & ~NO_ACCURACY : secondFlags;
    }
    return (flags & NO_ACCURACY) != 0 ? ALL_BANDS : flags;
  }

  static MessageKind message(Ephemeris ephemeris) {
    return ephemeris instanceof KeplerEphemeris kepler
        ? kepler.signals().message()
        : MessageKind.MAIN;
  }

  /** {@code preferred}, unless {@code other} flags more. No flag of either is lost. */
  static Ephemeris stricter(Ephemeris preferred, Ephemeris other) {
    int own = flags(preferred);
    int others = flags(other);
    if ((others & ~own) == 0) {
      return preferred;
    }
    return (own & ~others) != 0 && preferred instanceof KeplerEphemeris kepler
        ? kepler.withSignals(kepler.signals().withFlags(others))
        : other;
  }
}
