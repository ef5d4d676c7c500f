package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.simulation.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a restart, a gap or a stray epoch costs in the simulated daemon, and when nothing resumes.
 */
class ResumeTest {
  private static final double WARM_UP_SECONDS = 195;

  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;

  @BeforeEach
  void start() throws IOException {
    daemon = new SimulatedDaemon(folder, "");
    link = daemon.addStation("ref1", 1);
    daemon.start().runUntilAvailable();
    daemon.run(430);
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  private void assertBackWithin(double seconds) {
    assertThat(daemon.runUntilAvailable()).isLessThanOrEqualTo(seconds);
    assertThat(daemon.secondsUnavailable(600)).isZero();
    assertThat(daemon.report().alarms()).isEmpty();
  }

  @Test
  void aRestartOfFiveSecondsCostsUnderFifteen() {
    daemon.restart(5);
    assertBackWithin(10);
  }

  @Test
  void soDoesAKill() {
    daemon.kill();
    daemon.run(5);
    daemon.start();
    assertBackWithin(10);
  }

  @ParameterizedTest
  @ValueSource(ints = {15, 60})
  void afterAGapTheServiceIsBackWithTheData(int seconds) {
    link.gap(seconds);
    daemon.run(seconds);
    assertThat(daemon.report().available()).isFalse();
    assertBackWithin(5);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 9})
  void anOldEpochRepeatedCostsThatEpoch(int epochsBack) {
    link.repeat(epochsBack);
    assertThat(daemon.secondsUnavailable(300)).isLessThanOrEqualTo(1.1);
  }

  @ParameterizedTest
  @ValueSource(ints = {-3600, -20, 3, 15, 1000, 40_000})
  void oneWrongTimeTagCostsThatEpoch(int seconds) {
    link.mistagNext(seconds);
    assertThat(daemon.secondsUnavailable(300)).isLessThanOrEqualTo(1.1);
    assertThat(daemon.report().alarms()).isEmpty();
  }

  private void interrupt(boolean restart, Runnable meanwhile) {
    if (restart) {
      daemon.stop();
    } else {
      link.gap(15);
    }
    daemon.run(5);
    meanwhile.run();
    daemon.run(10);
    if (restart) {
      daemon.start();
    }
  }

  private void assertWarmsUp() {
    assertThat(daemon.runUntilAvailable()).isGreaterThan(WARM_UP_SECONDS);
    assertThat(daemon.report().alarms()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLossOfLockThatLeavesTheCarriersAsTheyWereCostsNothing(boolean restart) {
    interrupt(
        restart,
        () -> {
          link.editEpochs(
              Bench.editing(
                  null,
                  one ->
                      new Observation(
                          one.signal(),
                          one.codeMeters(),
                          one.phaseCycles(),
                          one.cn0DbHz(),
                          true,
                          false)));
          daemon.run(1);
          link.editEpochs(epoch -> epoch);
        });
    assertBackWithin(10);
  }

  /** Adds unflagged cycles to the first carrier of each satellite. */
  private void slip(ToIntFunction<Satellite> cycles) {
    link.editEpochs(
        epoch -> {
          Epoch edited = epoch;
          for (SatelliteObservations observed : epoch.satellites()) {
            edited =
                Bench.editing(
                        observed.satellite(),
                        one -> {
                          boolean first =
                              one.signal().band() == 1 || one.signal().equals(Signal.of("2I"));
                          double phase =
                              one.phaseCycles()
                                  + (first ? cycles.applyAsInt(observed.satellite()) : 0);
                          return new Observation(
                              one.signal(),
                              one.codeMeters(),
                              phase,
                              one.cn0DbHz(),
                              one.slip(),
                              false);
                        })
                    .apply(edited);
          }
          return edited;
        });
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 1", "false, 20", "true, 20"})
  void hiddenSlipsOnAllSatellitesResumeNothing(boolean restart, int cycles) {
    interrupt(restart, () -> slip(satellite -> cycles * satellite.number()));
    assertWarmsUp();
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 1", "false, 770", "true, 770"})
  void aHiddenSlipOnOneSatelliteIsBridged(boolean restart, int cycles) {
    Satellite slipping =
        daemon.report().satellites().stream()
            .filter(one -> one.state() == SatelliteState.OK)
            .findFirst()
            .orElseThrow()
            .satellite();
    interrupt(restart, () -> slip(satellite -> satellite.equals(slipping) ? cycles : 0));
    assertBackWithin(10);
    assertThat(daemon.report().facts().withheld()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherReceiverResumesNothing(boolean restart) {
    link.gap(1);
    interrupt(restart, () -> link.replaceReceiver(new Scenario().seed(77)));
    assertWarmsUp();
  }

  @Test
  void afterALongBreakTheLastTestIsTooOld() {
    daemon.restart(260);
    assertWarmsUp();
  }
}
