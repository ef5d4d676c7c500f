package dev.sigmawatch.fuzz;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.Orbits;
import dev.sigmawatch.orbit.PreciseEphemeris;
import dev.sigmawatch.testing.Collected;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The SP3 reader, the joining of tables and the interpolation of whatever they hold. */
public final class Sp3Target {
  private static final int LOOKS = 8;

  private Sp3Target() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    servedLooks(input);
  }

  /** Looks at each table from its start to a little past its end, and counts the answers. */
  static int servedLooks(byte[] input) throws IOException {
    Collected found = new Collected();
    try {
      RinexTarget.read(input, found);
    } catch (BadInputException | EOFException refusal) {
      Checked.require(refusal.getMessage().indexOf('\n') < 0, "a refusal is one line");
    }
    OrbitStore store = new OrbitStore();
    int served = 0;
    for (Ephemeris read : found.ephemerides) {
      store.add(read);
      if (read instanceof PreciseEphemeris table) {
        double stepSeconds = (table.endTime().secondsSince(table.referenceTime()) + 100) / LOOKS;
        for (int look = 0; look <= LOOKS; look++) {
          GpsTime time = table.referenceTime().plusSeconds(look * stepSeconds);
          if (store.find(table.satellite(), time) instanceof PreciseEphemeris joined) {
            check(joined, time);
            served++;
          }
        }
      }
    }
    return served;
  }

  private static void check(Ephemeris orbit, GpsTime time) {
    double radiusMeters = Orbits.position(orbit, time).distanceMeters(new Ecef(0, 0, 0));
    Checked.require(radiusMeters > 1e7 && radiusMeters < 6e7, "a satellite is in orbit");
    Checked.require(Double.isFinite(Orbits.clockOffsetSeconds(orbit, time)), "a clock is finite");
  }

  static List<byte[]> seeds() {
    String first = file('c', "GPS", "G01", 0);
    return List.of(
            first,
            file('a', "ccc", "  1", 0),
            file('d', "UTC", "R05", 0),
            first + file('d', "BDT", "G01", 2))
        .stream()
        .map(text -> text.getBytes(StandardCharsets.US_ASCII))
        .toList();
  }

  /** Three hours of a circular orbit in the equator. */
  private static String file(char version, String timeSystem, String satellite, int firstHour) {
    StringBuilder text =
        new StringBuilder(
            Text.format("#%cP2024  5  1%3d  0  0.00000000      12\n", version, firstHour));
    text.append("%c M  cc ").append(timeSystem).append(" ccc\n");
    for (int quarter = 4 * firstHour; quarter < 4 * firstHour + 12; quarter++) {
      double angleRad = 7.29e-5 * 900 * quarter;
      text.append(Text.format("*  2024  5  1%3d%3d  0.00000000\n", quarter / 4, quarter % 4 * 15));
      text.append(
          Text.format(
              "P%s%14.6f%14.6f%14.6f%14.6f  9  6  9  85 %s\n",
              satellite,
              26_560 * Math.cos(angleRad),
              26_560 * Math.sin(angleRad),
              0.0,
              210.5,
              quarter == 1 ? "E   M" : ""));
    }
    return text.append("EOF\n").toString();
  }
}
