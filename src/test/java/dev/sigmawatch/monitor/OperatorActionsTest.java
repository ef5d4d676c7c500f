package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.noise.NoiseModel;
import org.junit.jupiter.api.Test;

class OperatorActionsTest {
  private static final Satellite C01 = Satellite.of(Constellation.BEIDOU, 1);

  private final Bench bench = new Bench(Bench.quiet(), NoiseModel.DEFAULT);

  @Test
  void aResetKeepsTheServiceAndTheSatelliteCountsOnlyOnceTestedAgain() {
    bench.run(600);
    bench.fault("C01:nominal=7");
    assertThat(bench.run(3600).alarms()).containsExactly(C01);
    bench.fault();
    StationReport reset = bench.monitor.reset(C01);
    assertThat(reset.alarms()).isEmpty();
    assertThat(reset.available()).isTrue();
    assertThat(bench.satellite(C01).cusum()).isZero();
    bench.run(190);
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.WARMING);
    bench.run(30);
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.OK);
  }

  @Test
  void anExclusionRaisesTheLevelsAtOnce() {
    double before = bench.run(600).levels().verticalMeters();
    assertThat(bench.monitor.setExcluded(C01, true).levels().verticalMeters())
        .isGreaterThan(before);
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.EXCLUDED);
    assertThat(bench.monitor.setExcluded(C01, false).levels().verticalMeters()).isEqualTo(before);
  }
}
