package dev.sigmawatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SkyTest {
  private static final Satellite G07 = Satellite.of(Constellation.GPS, 7);
  private static final Satellite R03 = Satellite.of(Constellation.GLONASS, 3);
  private static final GpsTime NOW = Ephemerides.START;
  private static final Ecef STATION = Scenario.DEFAULT_POSITION;
  private static final LookAngles REPORTED = LookAngles.ofDegrees(120, 45);

  private final OrbitStore store = new OrbitStore();
  private final Sky sky = new Sky(store);

  /** The angle between two directions. Azimuth alone means little near the zenith. */
  static double separationDeg(LookAngles one, LookAngles other) {
    double azimuthDeg = Math.IEEEremainder(one.azimuthDeg() - other.azimuthDeg(), 360);
    return Math.hypot(
        azimuthDeg * Math.cos(one.elevationRad()), one.elevationDeg() - other.elevationDeg());
  }

  @Test
  void staysWithinAThousandthOfADegreeOfTheOrbit() {
    Simulator simulator = new Simulator(new Scenario().intervalSeconds(47).satellites(64));
    Horizon horizon = new Horizon(STATION);
    double worstDeg = 0;
    for (; simulator.elapsedSeconds() < 6 * 3600; simulator.next()) {
      for (Ephemeris ephemeris : simulator.ephemerides()) {
        store.add(ephemeris);
        LookAngles exact = horizon.anglesTo(Orbits.position(ephemeris, simulator.time()));
        SatelliteView view = sky.look(ephemeris.satellite(), simulator.time(), STATION);
        worstDeg = Math.max(worstDeg, separationDeg(exact, view.angles()));
      }
    }

    assertThat(worstDeg).isPositive().isLessThan(0.001);
  }

  @Test
  void showsANewHealthWordAtTheNextLook() {
    store.add(Ephemerides.of(G07, NOW, 0));
    assertThat(sky.look(G07, NOW, STATION).healthy()).isTrue();

    store.add(Ephemerides.of(G07, NOW, 63));
    assertThat(sky.look(G07, NOW.plusSeconds(1), STATION).healthy()).isFalse();
  }

  @Test
  void stationsWithDifferentOrbitsOfOneSatelliteEachGoByTheirOwn() {
    Ephemeris own = Ephemerides.of(G07, NOW, 0);
    Ephemeris others = Ephemerides.of(G07, NOW, 0, value -> value * 1.01);
    OrbitStore otherStore = new OrbitStore();
    Sky otherSky = new Sky(otherStore);
    store.add(own);
    otherStore.add(others);
    Horizon horizon = new Horizon(STATION);

    for (int second = 0; second < 600; second += 60) {
      GpsTime time = NOW.plusSeconds(second);
      assertThat(sky.look(G07, time, STATION).angles())
          .isEqualTo(horizon.anglesTo(Orbits.position(own, time)));
      assertThat(otherSky.look(G07, time, STATION).angles())
          .isEqualTo(horizon.anglesTo(Orbits.position(others, time)))
          .isNotEqualTo(sky.look(G07, time, STATION).angles());
    }
  }

  @Test
  void followsTheStationWhenItChanges() {
    store.add(Ephemerides.of(R03, NOW, 0));
    sky.look(R03, NOW, STATION);

    assertThat(sky.look(R03, NOW, new Ecef(6_378_137, 0, 0)).angles().elevationDeg()).isEqualTo(90);
    assertThat(sky.look(R03, NOW, new Ecef(0, 0, 0))).isNull();
  }

  @Test
  void usesTheReceiversReportForTwoMinutesWhileThereIsNoOrbit() {
    assertThat(sky.look(G07, NOW, STATION)).isNull();
    sky.onLookAngles(G07, REPORTED, true, NOW);
    sky.onLookAngles(G07, LookAngles.ofDegrees(0, -91), true, NOW);

    assertThat(sky.look(G07, NOW.plusSeconds(120), null))
        .isEqualTo(new SatelliteView(REPORTED, true));
    assertThat(sky.look(G07, NOW.plusSeconds(121), STATION)).isNull();

    store.add(Ephemerides.of(G07, NOW, 63));
    assertThat(sky.look(G07, NOW, STATION).angles()).isNotEqualTo(REPORTED);
    assertThat(sky.look(G07, NOW, null)).isEqualTo(new SatelliteView(REPORTED, false));
  }

  @Test
  void refusesADamagedOrbitOrGivesRealAngles() {
    double[] junk = {0, 1, -1, 1e7, -1e300, Double.NaN, Double.POSITIVE_INFINITY};
    SplittableRandom random = new SplittableRandom(1);
    int refused = 0;
    for (int trial = 0; trial < 2000; trial++) {
      Satellite satellite = trial % 2 == 0 ? G07 : R03;
      OrbitStore fresh = new OrbitStore();
      fresh.add(
          Ephemerides.of(
              satellite,
              NOW,
              0,
              value -> random.nextInt(8) == 0 ? junk[random.nextInt(junk.length)] : value));
      SatelliteView view = new Sky(fresh).look(satellite, NOW.plusSeconds(7000), STATION);
      if (view == null) {
        refused++;
      } else {
        assertThat(view.angles().azimuthDeg()).isBetween(0.0, 360.0);
        assertThat(view.angles().elevationDeg()).isBetween(-90.0, 90.0);
      }
    }

    assertThat(refused).isBetween(500, 1500);
  }
}
