package dev.sigmawatch.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.Orbits;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatorTest {
  private static final Satellite GEOSTATIONARY = Satellite.of(Constellation.BEIDOU, 1);

  private static double ionosphereFreeCodeMeters(SatelliteObservations observed) {
    Observation first = observed.observations().get(0);
    Observation second = observed.observations().get(1);
    double gamma =
        Math.pow(
            observed.wavelengthMeters(second.signal()) / observed.wavelengthMeters(first.signal()),
            2);
    return (gamma * first.codeMeters() - second.codeMeters()) / (gamma - 1);
  }

  @Test
  void repeatsItselfForTheSameSeedOnly() {
    Epoch epoch = new Simulator(new Scenario().seed(5)).next();

    assertThat(new Simulator(new Scenario().seed(5)).next()).isEqualTo(epoch);
    assertThat(new Simulator(new Scenario().seed(6)).next()).isNotEqualTo(epoch);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "100,0.22"})
  void makesNoiseOfTheChosenSizeAndCorrelation(double multipathSeconds, double correlation) {
    Simulator noisy =
        new Simulator(
            new Scenario().intervalSeconds(100).multipathSeconds(multipathSeconds).noiseRatio(2));
    Simulator clean =
        new Simulator(
            new Scenario().intervalSeconds(100).multipathSeconds(multipathSeconds).noiseRatio(0));
    Horizon horizon = new Horizon(noisy.position());
    double[] previous = new double[Satellite.COUNT];
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    DoubleSummaryStatistics products = new DoubleSummaryStatistics();
    while (squares.getCount() < 40_000) {
      List<Ephemeris> orbits = noisy.ephemerides();
      Epoch epoch = noisy.next();
      Epoch truth = clean.next();
      for (int i = 0; i < orbits.size(); i++) {
        double elevationDeg =
            horizon.anglesTo(Orbits.position(orbits.get(i), epoch.time())).elevationDeg();
        double z =
            (ionosphereFreeCodeMeters(epoch.satellites().get(i))
                    - ionosphereFreeCodeMeters(truth.satellites().get(i)))
                / (2 * (0.9 + 4.0 * Math.exp(-elevationDeg / 18)));
        int index = orbits.get(i).satellite().index();
        squares.accept(z * z);
        products.accept(z * previous[index]);
        previous[index] = z;
      }
    }

    assertThat(Math.sqrt(squares.getAverage())).isCloseTo(1, within(0.015));
    assertThat(products.getAverage()).isCloseTo(correlation, within(0.02));
  }

  @Test
  void putsAFaultIntoOneSatellitesCodeAndNowhereElse() {
    Simulator healthy = new Simulator(new Scenario());
    Simulator faulty = new Simulator(new Scenario().faults(List.of(Fault.parse("C01:step=5@1"))));
    assertThat(faulty.next()).isEqualTo(healthy.next());

    List<SatelliteObservations> expected = healthy.next().satellites();
    List<SatelliteObservations> actual = faulty.next().satellites();
    assertThat(actual).hasSize(30).isNotEqualTo(expected);
    for (int i = 0; i < actual.size(); i++) {
      double stepMeters = actual.get(i).satellite().equals(GEOSTATIONARY) ? 5 : 0;
      assertThat(
              ionosphereFreeCodeMeters(actual.get(i)) - ionosphereFreeCodeMeters(expected.get(i)))
          .isCloseTo(stepMeters, within(1e-6));
      assertThat(actual.get(i).observations().get(0).phaseCycles())
          .isEqualTo(expected.get(i).observations().get(0).phaseCycles());
    }
  }

  @Test
  void keepsAFullSkyOnUnbrokenOrbitsForFortyDays() {
    Simulator simulator = new Simulator(new Scenario().intervalSeconds(1800).satellites(64));
    Ephemeris[] before = new Ephemeris[Satellite.COUNT];
    OrbitStore store = new OrbitStore();
    for (; simulator.elapsedSeconds() < 40 * 86_400; simulator.next()) {
      GpsTime time = simulator.time();
      assertThat(simulator.ephemerides().size()).isBetween(30, 55);
      for (Ephemeris now : simulator.ephemerides()) {
        store.add(now);
        assertThat(store.find(now.satellite(), time)).isSameAs(now);
        Ephemeris last = before[now.satellite().index()];
        if (last != null && now.referenceTime().secondsSince(last.referenceTime()) <= 7200) {
          assertThat(Orbits.position(last, time).distanceMeters(Orbits.position(now, time)))
              .isLessThan(0.1);
        }
        before[now.satellite().index()] = now;
      }
    }

    Ecef parked = Orbits.position(store.find(GEOSTATIONARY, simulator.time()), simulator.time());
    assertThat(Math.toDegrees(Geodetic.of(parked).longitudeRad())).isCloseTo(140, within(0.01));
    assertThat(parked.zMeters()).isCloseTo(0, within(1.0));
  }

  @Test
  void stepsCodeAndPhaseByAMillisecondTogether() {
    Simulator simulator =
        new Simulator(
            new Scenario()
                .systems(Set.of(Constellation.BEIDOU))
                .clockStepSeconds(100)
                .slipsPerHour(0));
    while (simulator.elapsedSeconds() < 99) {
      simulator.next();
    }
    SatelliteObservations before = simulator.next().satellites().get(0);
    Observation first = before.observations().get(0);
    Observation second = simulator.next().satellites().get(0).observations().get(0);

    double stepMeters = -0.99 * Signal.METERS_PER_MILLISECOND;
    assertThat(before.satellite()).isEqualTo(GEOSTATIONARY);
    assertThat(second.codeMeters() - first.codeMeters()).isCloseTo(stepMeters, within(3.0));
    assertThat(
            (second.phaseCycles() - first.phaseCycles()) * before.wavelengthMeters(first.signal()))
        .isCloseTo(stepMeters, within(0.1));
    assertThat(second.slip()).isFalse();
  }
}
