package dev.sigmawatch.format.ubx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.GlonassEphemeris.Rate;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import dev.sigmawatch.orbit.SignalStatus.MessageKind;
import dev.sigmawatch.testing.Convbin;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/** Convbin's navigation records as ephemerides, in the field order of RINEX 3.04. */
final class ConvbinOrbits {
  private ConvbinOrbits() {}

  /** Leaves out SBAS. */
  static List<Ephemeris> of(Convbin convbin) {
    List<Ephemeris> orbits = new ArrayList<>();
    for (Convbin.Orbit orbit : convbin.orbits()) {
      Satellite satellite = Satellite.parse(orbit.satellite());
      double[] v = orbit.values().stream().mapToDouble(Double::doubleValue).toArray();
      if (satellite != null && satellite.constellation() == Constellation.GLONASS) {
        orbits.add(glonass(satellite, GpsTime.ofUtc(orbit.time().toInstant(ZoneOffset.UTC)), v));
      } else if (satellite != null) {
        orbits.add(kepler(satellite, GpsTime.ofCalendar(orbit.time()), v));
      }
    }
    return orbits;
  }

  private static Ephemeris glonass(Satellite satellite, GpsTime time, double[] v) {
    return new GlonassEphemeris(
        satellite,
        time,
        (int) v[10],
        (int) v[6],
        new Ecef(v[3] * 1000, v[7] * 1000, v[11] * 1000),
        new Rate(v[4] * 1000, v[8] * 1000, v[12] * 1000),
        new Rate(v[5] * 1000, v[9] * 1000, v[13] * 1000),
        v[0],
        v[1]);
  }

  private static Ephemeris kepler(Satellite satellite, GpsTime ownToc, double[] v) {
    int behindSeconds = satellite.constellation() == Constellation.BEIDOU ? 14 : 0;
    boolean galileo = satellite.constellation() == Constellation.GALILEO;
    boolean fnav = galileo && ((int) v[20] & 2) != 0;
    boolean twoDelays = behindSeconds > 0 || (galileo && !fnav);
    return new KeplerEphemeris(
        satellite,
        ownToc.nearestWithSecondsOfWeek(v[11]).plusSeconds(behindSeconds),
        (int) v[3],
        (int) v[24],
        new KeplerEphemeris.Elements(v[10], v[8], v[6], v[5], v[13], v[18], v[15], v[19], v[17]),
        new KeplerEphemeris.Harmonics(v[7], v[9], v[16], v[4], v[12], v[14]),
        new KeplerEphemeris.Clock(ownToc.plusSeconds(behindSeconds), v[0], v[1], v[2]),
        new SignalStatus(
            fnav ? MessageKind.FNAV : MessageKind.MAIN,
            v[23] < 0 || v[23] > 48 ? SignalStatus.NO_ACCURACY : 0,
            v[25],
            twoDelays ? v[26] : Double.NaN));
  }

  /** One orbit must equal the expected one in every term, to the digits that RINEX keeps. */
  static void assertAmong(Ephemeris expected, List<Ephemeris> orbits) {
    // Galileo has two clocks for one orbit. For BeiDou, convbin computes an issue of its own.
    boolean beidou = expected.satellite().constellation() == Constellation.BEIDOU;
    List<Ephemeris> candidates =
        orbits.stream()
            .filter(orbit -> orbit.satellite().equals(expected.satellite()))
            .filter(orbit -> orbit.referenceTime().equals(expected.referenceTime()))
            .toList();
    assertThat(candidates)
        .as("%s at %s", expected.satellite(), expected.referenceTime())
        .anySatisfy(
            orbit ->
                assertThat(orbit)
                    .usingRecursiveComparison()
                    .withEqualsForType(
                        (a, b) -> a.equals(b) || Math.abs(a - b) <= 1e-11 * Math.abs(a),
                        Double.class)
                    .ignoringFields(beidou ? new String[] {"issue"} : new String[0])
                    .isEqualTo(expected));
  }
}
