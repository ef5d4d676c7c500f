package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;

/**
 * How long the orbits of one constellation may be used.
 *
 * <p>An orbit would give look angles for days. What ages is the health that came with it, so the
 * limits allow for a few missed messages and no more.
 *
 * @param maxAgeSeconds how far from its reference time an ephemeris is used
 * @param leadSeconds how long before its reference time an ephemeris goes on the air
 * @param spacingSeconds ephemerides of equal health need be no denser than this
 */
record OrbitRules(int maxAgeSeconds, int leadSeconds, int spacingSeconds) {
  private static final int MINUTE = 60;
  private static final int HOUR = 3600;

  private static final OrbitRules GPS = new OrbitRules(4 * HOUR, 121 * MINUTE, 2 * HOUR);
  private static final OrbitRules QZSS = new OrbitRules(4 * HOUR, 61 * MINUTE, 2 * HOUR);
  private static final OrbitRules GLONASS = new OrbitRules(2 * HOUR, 16 * MINUTE, HOUR);
  private static final OrbitRules GALILEO_AND_BEIDOU = new OrbitRules(6 * HOUR, MINUTE, 2 * HOUR);

  static OrbitRules of(Constellation constellation) {
    return switch (constellation) {
      case GPS -> GPS;
      case QZSS -> QZSS;
      case GLONASS -> GLONASS;
      case GALILEO, BEIDOU -> GALILEO_AND_BEIDOU;
    };
  }
}
