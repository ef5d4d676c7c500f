package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.StationStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SupervisorTest {
  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;

  /** An epoch of this slow stream would stay good for 37 s. */
  @BeforeEach
  void start() throws IOException {
    daemon = new SimulatedDaemon(folder, "");
    link = daemon.addStation("ref1", 15);
    daemon.start().runUntilAvailable();
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  @Test
  void aStalledThreadIsWithdrawnStopsTheWatchdogAndEndsTheProcess() {
    daemon.clock.stall(SimulatedDaemon.STATION_THREADS, Duration.ofMinutes(1));
    daemon.run(1.6);
    assertThat(daemon.report().reasons()).containsExactly(Reason.INTERNAL_ERROR);

    long watchdogCalls = daemon.watchdogCalls();
    List<StationStatus> sent = new ArrayList<>();
    daemon.observe(sent::add);
    daemon.run(13);
    assertThat(sent)
        .hasSizeGreaterThanOrEqualTo(13)
        .noneMatch(status -> status.report().available());
    assertThat(daemon.exits).isEmpty();
    daemon.run(0.5);
    assertThat(daemon.exits).hasSize(1);
    assertThat(daemon.watchdogCalls()).isEqualTo(watchdogCalls);
  }

  @Test
  void aThreadThatTurnsAgainIsForgivenAndSilenceAloneIsNoStall() {
    link.gap(3600);
    daemon.clock.stall(SimulatedDaemon.STATION_THREADS, Duration.ofSeconds(5));
    daemon.run(6);
    long watchdogCalls = daemon.watchdogCalls();
    daemon.run(60);

    assertThat(daemon.report().reasons()).containsExactly(Reason.NO_DATA);
    assertThat(daemon.watchdogCalls() - watchdogCalls).isEqualTo(60_000 / Supervisor.TICK_MILLIS);
    assertThat(daemon.exits).isEmpty();
  }
}
