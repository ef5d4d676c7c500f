package dev.sigmawatch.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.simulation.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class AvailabilityStudyTest {
  private static Scenario day() {
    return Bench.quiet().systems(List.of(Constellation.GPS)).intervalSeconds(30);
  }

  @Test
  void foretellsWhatAStationWithoutSlipsServes() {
    NoiseModel model = Bench.calibrate(day().seed(9), 86_400).model();
    Approach approach = new Approach("a", 70, 3, 13, 40, AirborneNoise.STANDARD, 0, 0, 0);
    Bench bench = new Bench(day(), model, approach);
    Set<Ephemeris> orbits = new LinkedHashSet<>();
    Tally tally = new Tally();
    while (bench.simulator.elapsedSeconds() < 86_400) {
      orbits.addAll(bench.simulator.ephemerides());
      tally.accept(bench.step(epoch -> epoch));
    }

    ModelledDay modelled =
        new ModelledDay(
            new ModelledStation(model, MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, null),
            new ArrayList<>(orbits));
    List<AvailabilityStudy.Service> services =
        new AvailabilityStudy(modelled, tally.last().facts().integrityCase(), List.of(approach))
            .services();

    assertThat(modelled.hours()).isEqualTo(24);
    double served = tally.approaches().get(0).availability();
    assertThat(served).isBetween(0.2, 0.95);
    int limit = services.get(0).limitsMeters().indexOf(13.0);
    assertThat(configured(services.get(0)).availabilities().get(limit))
        .isCloseTo(served, within(0.02));
    double median = tally.verticalLevels().quantileMeters(0.5);
    assertThat(configured(services.get(1)).verticalMedianMeters())
        .isCloseTo(median, within(0.02 * median));
    assertThat(services.get(0).rows()).map(row -> -row.availabilities().get(limit)).isSorted();

    assertThatThrownBy(
            () ->
                new ModelledDay(
                    new ModelledStation(
                        NoiseModel.DEFAULT,
                        MonitorSettings.DEFAULTS,
                        IntegritySettings.DEFAULTS,
                        bench.simulator.position()),
                    new ArrayList<>(orbits)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no satellite that the model was calibrated on");
  }

  private static AvailabilityStudy.Row configured(AvailabilityStudy.Service service) {
    return service.rows().stream().filter(row -> row.bufferRatio() == 1.5).findAny().orElseThrow();
  }
}
