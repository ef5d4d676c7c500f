package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.noise.NoiseModel;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the code gains on the carrier of all satellites alike is a clock, and nothing else is. */
class CodeClockTest {
  private final Bench bench = new Bench(Bench.quiet(), NoiseModel.DEFAULT);

  private void run(double seconds, Predicate<Satellite> affected, DoubleUnaryOperator metersAt) {
    bench.run(
        seconds,
        epoch -> {
          double meters = metersAt.applyAsDouble(bench.simulator.elapsedSeconds());
          Epoch edited = epoch;
          for (SatelliteObservations observed : epoch.satellites()) {
            if (affected.test(observed.satellite())) {
              edited =
                  Bench.editing(
                          observed.satellite(), one -> one.withCode(one.codeMeters() + meters))
                      .apply(edited);
            }
          }
          return edited;
        });
  }

  private void assertQuietAndAvailable() {
    assertThat(bench.events).isEmpty();
    assertThat(bench.reports.subList(30, bench.reports.size())).allMatch(StationReport::available);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.0005, 0.002, -0.02, 1})
  void aDriftOfAllCodesRaisesNoAlarm(double metersPerSecond) {
    run(4 * 3600, satellite -> true, seconds -> metersPerSecond * seconds);
    assertQuietAndAvailable();
  }

  @Test
  void norDoesOneThatWanders() {
    run(4 * 3600, satellite -> true, seconds -> 20 * Math.sin(seconds / 700));
    assertQuietAndAvailable();
  }

  @Test
  void norAMillisecondStepOfAll() {
    bench.run(600);
    run(600, satellite -> true, seconds -> Signal.METERS_PER_MILLISECOND);
    assertQuietAndAvailable();
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, Signal.METERS_PER_MILLISECOND})
  void aStepOfOneSatelliteAlarms(double meters) {
    Satellite stepping = Satellite.of(Constellation.BEIDOU, 1);
    bench.run(600);
    run(600, stepping::equals, seconds -> meters);
    assertThat(bench.monitor.report().alarms()).containsExactly(stepping);
  }

  @Test
  void aStepOfOneConstellationIsBlamedOnThatAlone() {
    bench.run(600);
    run(600, satellite -> satellite.constellation() == Constellation.BEIDOU, seconds -> 30);
    assertThat(bench.monitor.report().alarms())
        .isNotEmpty()
        .allMatch(satellite -> satellite.constellation() == Constellation.BEIDOU);
  }

  @Test
  void noiseUnderADriftStillAlarms() {
    run(1800, satellite -> true, seconds -> 0.02 * seconds);
    bench.fault("C01:nominal=5");
    run(3600, satellite -> true, seconds -> 0.02 * seconds);
    assertThat(bench.monitor.report().alarms())
        .containsExactly(Satellite.of(Constellation.BEIDOU, 1));
  }
}
