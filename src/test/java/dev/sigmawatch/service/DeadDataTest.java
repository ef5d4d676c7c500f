package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.simulation.Fault;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Measurements that freeze on a live link, in the simulated daemon. */
class DeadDataTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void frozenDataIsOutWithinThreeEpochsAndServesAgainWhenItThaws(boolean wholeReceiver)
      throws IOException {
    try (SimulatedDaemon daemon = new SimulatedDaemon(folder, "")) {
      ScriptedLink link = daemon.addStation("ref1", 1);
      daemon.start().runUntilAvailable();
      Satellite one = usable(daemon.report()).get(0);
      link.simulator().setFaults(List.of(Fault.parse((wholeReceiver ? "all" : one) + ":freeze@0")));
      daemon.run(3);

      assertThat(usable(daemon.report())).doesNotContain(one);
      assertThat(daemon.report().reasons())
          .isEqualTo(wholeReceiver ? List.of(Reason.FROZEN_DATA) : List.of());
      assertThat(daemon.secondsUnavailable(400)).isEqualTo(wholeReceiver ? 400 : 0);
      assertThat(daemon.report().alarms()).isEqualTo(wholeReceiver ? List.of() : List.of(one));

      link.simulator().setFaults(List.of());
      assertThat(daemon.runUntilAvailable()).isLessThan(205);
    }
  }

  private static List<Satellite> usable(StationReport report) {
    return report.satellites().stream()
        .filter(one -> one.state() == SatelliteState.OK)
        .map(SatelliteReport::satellite)
        .toList();
  }
}
