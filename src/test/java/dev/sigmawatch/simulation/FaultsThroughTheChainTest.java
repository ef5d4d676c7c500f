package dev.sigmawatch.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.noise.NoiseModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What must alarm and what must not, from the simulator's bytes to the monitor's reports. */
class FaultsThroughTheChainTest {
  private static final GpsTime END_OF_WEEK = GpsTime.of(2349, 0);

  /** The arc in which each satellite was first seen. */
  private static final class Arcs {
    private final Map<Satellite, GpsTime> starts = new HashMap<>();

    void assertNoneRestarted(StationReport report) {
      for (SatelliteReport satellite : report.satellites()) {
        if (satellite.noise() != null) {
          GpsTime start = satellite.noise().arcStart();
          assertThat(start)
              .as("arc of %s", satellite.satellite())
              .isEqualTo(starts.computeIfAbsent(satellite.satellite(), first -> start));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void flaggedSlipsRaiseNoAlarm(StreamFormat format) {
    WholeChain chain = new WholeChain(new Scenario().intervalSeconds(10).slipsPerHour(4), format);
    StationReport last = chain.runTo(4 * 3600);

    assertThat(chain.events).isEmpty();
    assertThat(last.facts().slips()).isBetween(400L, 560L);
    assertThat(last.available()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void clockStepsAndTheEndOfTheWeekRaiseNoAlarmAndRestartNoArc(StreamFormat format) {
    WholeChain chain =
        new WholeChain(
            new Scenario()
                .start(END_OF_WEEK.plusSeconds(-600))
                .slipsPerHour(0)
                .clockStepSeconds(75),
            format);
    Arcs arcs = new Arcs();
    chain.runTo(210);
    while (chain.simulator.elapsedSeconds() < 1200) {
      StationReport report = chain.step();
      arcs.assertNoneRestarted(report);
      assertThat(report.available()).isTrue();
    }

    assertThat(chain.events).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"10, 120", "100, 60"})
  void grossNoiseInRtcm3AlwaysAlarmsAndStartsNoArc(double ratio, int epochs) {
    assertAlwaysCaught(
        epochs,
        (chain, faulty) ->
            chain.simulator.setFaults(
                faulty.keySet().stream()
                    .map(satellite -> Faults.lasting(satellite, Fault.Kind.NOMINAL, ratio, 0))
                    .toList()));
  }

  @Test
  void tenThousandTimesNominalAfterTheDecoderAlwaysAlarmsAndStartsNoArc() {
    SplittableRandom random = new SplittableRandom(1);
    assertAlwaysCaught(
        60,
        (chain, faulty) ->
            chain.afterDecoder =
                epoch ->
                    new Epoch(
                        epoch.time(),
                        epoch.satellites().stream()
                            .map(
                                observed ->
                                    shifted(
                                        observed,
                                        10_000
                                            * faulty.getOrDefault(observed.satellite(), 0.0)
                                            * random.nextGaussian()))
                            .toList(),
                        epoch.restart(),
                        epoch.smoothing()));
  }

  @Test
  void rtcm3AndUbxGiveTheSameAlarms() {
    List<String> fromRtcm3 = alarms(StreamFormat.RTCM3);

    assertThat(fromRtcm3).hasSizeGreaterThan(30).anyMatch(event -> event.startsWith("CLEAR"));
    assertThat(alarms(StreamFormat.UBX)).isEqualTo(fromRtcm3);
  }

  /** Single faults of each kind, a recovery, and then a fault of the whole site. */
  private static List<String> alarms(StreamFormat format) {
    List<Fault> faults =
        Stream.of(
                "C01:nominal=2@600",
                "C02:step=20@900",
                "J02:ramp=0.01@1200",
                "C03:scale=5@300",
                "C03:scale=0.2@1500",
                "all:scale=2@14400")
            .map(Fault::parse)
            .toList();
    WholeChain chain =
        new WholeChain(
            new Scenario()
                .satellites(64)
                .intervalSeconds(10)
                .slipsPerHour(0.5)
                .clockStepSeconds(900)
                .faults(faults),
            format);
    chain.runTo(6 * 3600);
    return chain.events.stream()
        .map(
            event ->
                event.type()
                    + " "
                    + event.detector()
                    + " "
                    + event.satellite()
                    + " "
                    + event.time())
        .toList();
  }

  /**
   * Over ten skies, faults a third of the satellites at a time. The injector gets them with their
   * nominal sigmas.
   */
  private static void assertAlwaysCaught(
      int epochs, BiConsumer<WholeChain, Map<Satellite, Double>> injector) {
    int caught = 0;
    for (int seed = 0; seed < 30; seed++) {
      GpsTime start = Scenario.DEFAULT_START.plusSeconds(7000 * Math.floorDiv(seed, 3));
      WholeChain chain =
          new WholeChain(
              new Scenario().seed(seed).start(start).intervalSeconds(5).slipsPerHour(0),
              StreamFormat.RTCM3);
      StationReport healthy = chain.runTo(210 + 5 * seed);
      Map<Satellite, Double> faulty = new HashMap<>();
      for (SatelliteReport satellite : healthy.satellites()) {
        boolean staysUp =
            satellite.state() == SatelliteState.OK && satellite.angles().elevationDeg() > 13;
        if (staysUp && satellite.satellite().number() % 3 == seed % 3) {
          faulty.put(
              satellite.satellite(),
              NoiseModel.defaultSigmaMeters(satellite.angles().elevationDeg()));
        }
      }
      Arcs arcs = new Arcs();
      arcs.assertNoneRestarted(healthy);
      injector.accept(chain, faulty);
      for (int epoch = 0; epoch < epochs; epoch++) {
        arcs.assertNoneRestarted(chain.step());
      }

      assertThat(chain.step().alarms()).containsExactlyInAnyOrderElementsOf(faulty.keySet());
      assertThat(chain.events).extracting(MonitorEvent::type).containsOnly(MonitorEvent.Type.ALARM);
      caught += faulty.size();
    }
    assertThat(caught).isGreaterThan(200);
  }

  private static SatelliteObservations shifted(SatelliteObservations observed, double meters) {
    List<Observation> shifted =
        observed.observations().stream()
            .map(one -> one.withCode(one.codeMeters() + meters))
            .toList();
    return new SatelliteObservations(observed.satellite(), observed.glonassChannel(), shifted);
  }
}
