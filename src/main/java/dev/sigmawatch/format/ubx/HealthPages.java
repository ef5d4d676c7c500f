package dev.sigmawatch.format.ubx;

import dev.sigmawatch.format.Crc24q;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Adds to the ephemerides the health that comes in other pages: GPS CNAV message 10, the only one
 * that covers L5, and the GLONASS almanac, in which every satellite reports on all the others.
 */
final class HealthPages {
  private static final int CNAV_BITS = 300;
  private static final int CNAV_PREAMBLE = 0x8B;
  private static final int CNAV_HEALTH_MESSAGE = 10;

  /** In the fifth frame, string 14 holds time corrections in place of an almanac. */
  private static final int LAST_ALMANAC_STRING = 14;

  private final Consumer<Ephemeris> listener;
  private final Map<Satellite, Ephemeris> orbits = new HashMap<>();
  private final Map<Satellite, SignalStatus> cnav = new HashMap<>();
  private final Set<Satellite> flaggedInAlmanac = new HashSet<>();

  HealthPages(Consumer<Ephemeris> listener) {
    this.listener = listener;
  }

  /** Passes an ephemeris on, with what the other pages have said of its satellite. */
  void deliver(Ephemeris orbit) {
    orbits.put(orbit.satellite(), orbit);
    boolean flagged = flaggedInAlmanac.contains(orbit.satellite());
    listener.accept(
        flagged && orbit instanceof GlonassEphemeris glonass ? glonass.unhealthy() : orbit);
    deliverCnav(orbit.satellite());
  }

  /** Takes any page that is no part of an ephemeris. */
  void read(Satellite sender, int[] page) {
    if (sender.constellation() == Constellation.GPS && isCnavHealth(sender, page)) {
      SignalStatus status = SignalStatus.ofCnav(bits(page, 51, 3));
      if (!status.equals(cnav.put(sender, status))) {
        deliverCnav(sender);
      }
    } else if (sender.constellation() == Constellation.GLONASS && isAlmanac(page)) {
      Satellite subject = Satellite.of(Constellation.GLONASS, bits(page, 8, 5));
      boolean operable = bits(page, 5, 1) == 1; // Cn
      if (operable) {
        flaggedInAlmanac.remove(subject);
      } else if (flaggedInAlmanac.add(subject) && orbits.containsKey(subject)) {
        deliver(orbits.get(subject));
      }
    }
  }

  /** CNAV's own orbit is not decoded, so its health travels with a copy of the LNAV one. */
  private void deliverCnav(Satellite satellite) {
    SignalStatus status = cnav.get(satellite);
    if (status != null && orbits.get(satellite) instanceof KeplerEphemeris lnav) {
      listener.accept(lnav.withSignals(status));
    }
  }

  /** The message starts with preamble, PRN and type, and ends with a CRC-24Q. */
  private static boolean isCnavHealth(Satellite sender, int[] page) {
    if (page.length * Integer.SIZE < CNAV_BITS
        || bits(page, 0, 8) != CNAV_PREAMBLE
        || bits(page, 8, 6) != sender.number()
        || bits(page, 14, 6) != CNAV_HEALTH_MESSAGE) {
      return false;
    }
    byte[] padded = new byte[CNAV_BITS / 8 + 1];
    padded[0] = (byte) bits(page, 0, 4);
    for (int i = 1; i < padded.length; i++) {
      padded[i] = (byte) bits(page, 8 * i - 4, 8);
    }
    return Crc24q.of(padded, 0, padded.length) == 0;
  }

  /** The first string of a satellite's almanac. The receiver numbers the frame in a fourth word. */
  private static boolean isAlmanac(int[] page) {
    if (page.length < Broadcast.GLONASS.layout.wordsPerPage) {
      return false;
    }
    int string = bits(page, 1, 4);
    int frame = page[3] & 0xFF;
    return string >= 6
        && string % 2 == 0
        && (string < LAST_ALMANAC_STRING || (frame >= 1 && frame <= 4))
        && bits(page, 8, 5) > 0
        && Broadcast.GLONASS.isIntact(page);
  }

  private static int bits(int[] page, int from, int count) {
    int value = 0;
    for (int place = from; place < from + count; place++) {
      value = value << 1 | BitField.bit(page, place);
    }
    return value;
  }
}
