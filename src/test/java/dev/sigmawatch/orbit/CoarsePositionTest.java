package dev.sigmawatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CoarsePositionTest {
  private static Ecef solve(Simulator simulator) {
    OrbitStore orbits = new OrbitStore();
    simulator.ephemerides().forEach(orbits::add);
    return CoarsePosition.solve(simulator.next(), orbits);
  }

  private static Simulator withBadRanges(Scenario scenario, int count, double meters) {
    Simulator simulator = new Simulator(scenario);
    List<Satellite> bad = simulator.highestFor(0).subList(0, count);
    simulator.setFaults(
        bad.stream()
            .map(one -> Faults.lasting(one, Fault.Kind.STEP, meters * one.number(), 0))
            .toList());
    return simulator;
  }

  @ParameterizedTest
  @EnumSource(names = "QZSS", mode = EnumSource.Mode.EXCLUDE)
  void findsTheStationFromOneSystemWithAnUnsteeredClock(Constellation system) {
    Ecef found =
        solve(new Simulator(new Scenario().systems(List.of(system)).clockStepSeconds(600)));

    assertThat(found.distanceMeters(Scenario.DEFAULT_POSITION)).isLessThan(50);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, -3_000, 299_792.458})
  void leavesOutBadRanges(double meters) {
    Ecef found = solve(withBadRanges(new Scenario(), 3, meters));

    assertThat(found.distanceMeters(Scenario.DEFAULT_POSITION)).isLessThan(50);
  }

  @Test
  void givesNothingThatItCannotCheck() {
    List<Constellation> gps = List.of(Constellation.GPS);

    assertThat(solve(new Simulator(new Scenario().systems(gps).satellites(4)))).isNull();
    assertThat(solve(withBadRanges(new Scenario().systems(gps).satellites(6), 1, 1000))).isNull();
    assertThat(solve(new Simulator(new Scenario().noiseRatio(10_000)))).isNull();
    assertThat(CoarsePosition.solve(new Simulator(new Scenario()).next(), new OrbitStore()))
        .isNull();
  }
}
