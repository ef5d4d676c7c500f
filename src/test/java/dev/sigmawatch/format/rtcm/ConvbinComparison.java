package dev.sigmawatch.format.rtcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.testing.Convbin;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Looks up every code and phase that convbin prints among ours. Epochs are matched by time of week,
 * because convbin misdates the end of a week.
 */
final class ConvbinComparison {
  /** Half of the last printed digit, and the rounding of a double of this size. */
  private static final double PRINTED = 0.0005 + 1e-7;

  final Set<Long> sharedEpochs = new HashSet<>();
  final List<String> differences = new ArrayList<>();

  /** The values that convbin has and we lack, by constellation letter and type. */
  final Map<String, Integer> missing = new TreeMap<>();

  static ConvbinComparison of(List<Epoch> ours, List<Convbin.Row> theirs) {
    Map<Long, Epoch> byTime = new HashMap<>();
    ours.forEach(epoch -> byTime.put(millisOfWeek(epoch.time()), epoch));
    ConvbinComparison comparison = new ConvbinComparison();
    for (Convbin.Row row : theirs) {
      Epoch epoch = byTime.get(millisOfWeek(GpsTime.ofCalendar(row.time())));
      comparison.compare(epoch == null ? List.of() : epoch.satellites(), row);
    }
    return comparison;
  }

  private void compare(List<SatelliteObservations> satellites, Convbin.Row row) {
    Map<String, Double> values = new HashMap<>();
    for (SatelliteObservations satellite : satellites) {
      for (Observation observation : satellite.observations()) {
        values.put(satellite.satellite() + "C" + observation.signal(), observation.codeMeters());
        values.put(satellite.satellite() + "L" + observation.signal(), observation.phaseCycles());
      }
    }
    long time = millisOfWeek(GpsTime.ofCalendar(row.time()));
    row.satellites()
        .forEach(
            (name, printed) ->
                printed.forEach(
                    (type, value) ->
                        compare(time, name, type, values.get(name + type), value.value())));
  }

  private void compare(long time, String satellite, String type, Double ours, double theirs) {
    if (type.startsWith("S") || Constellation.ofLetter(satellite.charAt(0)) == null) {
      return;
    }
    if (ours == null || ours.isNaN()) {
      missing.merge(satellite.charAt(0) + " " + type, 1, Integer::sum);
    } else if (Math.abs(ours - theirs) <= PRINTED) {
      sharedEpochs.add(time);
    } else if (differences.size() < 4) {
      differences.add(time + " " + satellite + " " + type + " is off by " + (ours - theirs));
    }
  }

  private static long millisOfWeek(GpsTime time) {
    return Math.round(time.secondsOfWeek() * 1000);
  }

  /** Asserts that each orbit that convbin prints is among ours, and returns their number. */
  static int matchOrbits(List<Ephemeris> ours, List<Convbin.Orbit> theirs) {
    int matched = 0;
    for (Convbin.Orbit orbit : theirs) {
      if (Constellation.ofLetter(orbit.satellite().charAt(0)) != null) {
        assertThat(ours)
            .filteredOn(own -> own.satellite().toString().equals(orbit.satellite()))
            .as("%s at %s", orbit.satellite(), orbit.time())
            .anySatisfy(own -> assertSame(own, orbit));
        matched++;
      }
    }
    return matched;
  }

  private static void assertSame(Ephemeris ours, Convbin.Orbit theirs) {
    double[] values;
    if (ours instanceof KeplerEphemeris kepler) {
      int lag = kepler.satellite().constellation() == Constellation.BEIDOU ? 14 : 0;
      assertThat(kepler.clock().referenceTime().plusSeconds(-lag).toCalendar())
          .isEqualTo(theirs.time());
      values = inRinexOrder(kepler, kepler.referenceTime().plusSeconds(-lag).secondsOfWeek());
    } else {
      assertThat(ours.referenceTime().toUtc()).isEqualTo(theirs.time().toInstant(ZoneOffset.UTC));
      values = inRinexOrder((GlonassEphemeris) ours);
    }
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        assertThat(theirs.values().get(i))
            .as("value %d", i)
            .isCloseTo(values[i], within(Math.abs(values[i]) * 1e-11));
      }
    }
  }

  /** NaN stands for what we do not keep. */
  private static double[] inRinexOrder(KeplerEphemeris orbit, double toe) {
    KeplerEphemeris.Clock c = orbit.clock();
    KeplerEphemeris.Elements e = orbit.elements();
    KeplerEphemeris.Harmonics h = orbit.harmonics();
    double[][] lines = {
      {c.biasSeconds(), c.drift(), c.driftRatePerSecond()},
      {orbit.issue(), h.crsMeters(), e.meanMotionCorrectionRadPerSecond(), e.meanAnomalyRad()},
      {h.cucRad(), e.eccentricity(), h.cusRad(), e.sqrtSemiMajorAxis()},
      {toe, h.cicRad(), e.ascendingNodeRad(), h.cisRad()},
      {e.inclinationRad(), h.crcMeters(), e.perigeeRad(), e.ascendingNodeRateRadPerSecond()},
      {e.inclinationRateRadPerSecond(), Double.NaN, Double.NaN, Double.NaN},
      {
        Double.NaN,
        orbit.health(),
        orbit.signals().firstDelaySeconds(),
        orbit.signals().secondDelaySeconds()
      }
    };
    return Arrays.stream(lines).flatMapToDouble(Arrays::stream).toArray();
  }

  private static double[] inRinexOrder(GlonassEphemeris orbit) {
    GlonassEphemeris.Rate v = orbit.velocity();
    GlonassEphemeris.Rate a = orbit.acceleration();
    double[][] lines = {
      {orbit.clockBiasSeconds(), orbit.clockDrift(), Double.NaN},
      {orbit.position().xMeters() / 1000, v.x() / 1000, a.x() / 1000, orbit.health()},
      {orbit.position().yMeters() / 1000, v.y() / 1000, a.y() / 1000, orbit.channel()},
      {orbit.position().zMeters() / 1000, v.z() / 1000, a.z() / 1000}
    };
    return Arrays.stream(lines).flatMapToDouble(Arrays::stream).toArray();
  }
}
