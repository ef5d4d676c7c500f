package dev.sigmawatch.gnss;

import org.jspecify.annotations.Nullable;

/** Two signals on different carriers, written 1C+2W. */
public record SignalPair(Signal first, Signal second) {
  /** Null unless the text names two signals in different bands. */
  public static @Nullable SignalPair parse(String text) {
    if (text.length() != 5 || text.charAt(2) != '+') {
      return null;
    }
    Signal first = Signal.parse(text.substring(0, 2));
    Signal second = Signal.parse(text.substring(3));
    return first == null || second == null || first.band() == second.band()
        ? null
        : new SignalPair(first, second);
  }

  // Hand-written for speed; see GpsTime.equals.
  @Override
  public boolean equals(Object other) {
    return other instanceof SignalPair pair
        && first.equals(pair.first)
        && second.equals(pair.second);
  }

  @Override
  public int hashCode() {
    return first.index() * Signal.COUNT + second.index();
  }

  @Override
  public String toString() {
    return first + "+" + second;
  }
}
