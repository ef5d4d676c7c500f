package dev.sigmawatch.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.simulation.Simulator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScreeningTest {
  @Test
  void leavesOutWhatTheConfiguredMonitorWouldAlarmOn() {
    assertThat(omissions(1e-6)).isEmpty();
    assertThat(omissions(1e-2)).isNotEmpty();
  }

  /** Of a rise that only a nervous monitor alarms on. */
  private static List<Omission> omissions(double falseAlarmPerSample) {
    Bench bench =
        new Bench(
            new Simulator(Bench.quiet().intervalSeconds(25)),
            new MonitorSettings(
                10,
                200,
                2,
                falseAlarmPerSample,
                0,
                Response.WARN,
                Response.EXCLUDE,
                Response.WARN,
                Map.of(),
                MonitorSettings.DEFAULTS.gateSigmas(),
                MonitorSettings.DEFAULTS.smoothingSeconds()),
            IntegritySettings.DEFAULTS,
            NoiseModel.DEFAULT);
    bench.run(5 * 3600);
    bench.fault("C01:scale=2.4");
    bench.run(1800);
    bench.fault();
    bench.run(5 * 3600);
    NoiseLog log = new NoiseLog();
    bench.reports.forEach(log);
    return Calibration.of(log, NoiseModel.DEFAULT).pairs().stream()
        .flatMap(pair -> pair.omissions().stream())
        .toList();
  }
}
