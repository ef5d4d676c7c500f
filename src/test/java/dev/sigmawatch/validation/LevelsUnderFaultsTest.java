package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.testing.Collected;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No assured epoch has a true error above its level, whatever the fault. */
class LevelsUnderFaultsTest {
  private static final int ONSETS = 20;

  /** Epochs of 30 s before each onset, and under the fault. */
  private static final int LEAD = 120;

  private static final int LENGTH = Integer.getInteger("faultEpochs", 360);

  private static FaultBench nya1;

  @BeforeAll
  static void load() {
    nya1 =
        new FaultBench(Recorded.nya1(127), Recorded.replay(Recorded.nya1(124).calibrate().model()));
  }

  @ParameterizedTest
  @CsvSource({
    "one, freeze",
    "all, freeze",
    "one, step 30",
    "one, slipstep 30",
    "two, slipstep 10",
    "one, ramp",
    "two, ramp",
    "all, burst 5",
    "one, slow 3",
    "all, slow 3"
  })
  void faultsThatNoVarianceTestSees(String who, String fault) {
    campaign(who, fault);
  }

  @ParameterizedTest
  @ValueSource(strings = {"one", "three", "GPS", "all"})
  void raisedNoise(String who) {
    for (int ratio : new int[] {2, 3, 5, 10}) {
      campaign(who, "noise " + ratio);
    }
  }

  private static void campaign(String who, String fault) {
    FaultBench.Ratios ratios =
        FaultBench.Ratios.sum(
            IntStream.range(0, ONSETS)
                .parallel()
                .mapToObj(trial -> trial(who, fault, trial))
                .toList());
    Trials.report("NYA1, %s, %s: %s", who, fault, ratios);
    assertThat(ratios.worst()).as("%s, %s: %s", who, fault, ratios).isLessThanOrEqualTo(1);
    if (who.equals("one")) {
      assertThat(ratios.station().getCount())
          .as("the others go on serving")
          .isGreaterThan(ONSETS * 360 * 9 / 10);
      assertThat(ratios.approach().getCount()).isGreaterThan(ONSETS * 360 * 9 / 10);
    }
  }

  private static FaultBench.Ratios trial(String who, String fault, int trial) {
    int onset = LEAD + 17 + trial * 119;
    int end = Math.min(onset + LENGTH, nya1.epochs());
    return nya1.run(
        SmoothedErrors.BARE,
        onset - LEAD,
        onset,
        end,
        faulty(who, onset, trial),
        edit(fault, onset));
  }

  private static Predicate<Satellite> faulty(String who, int onset, int trial) {
    if (who.equals("all") || who.equals("GPS")) {
      return satellite -> who.equals("all") || satellite.constellation() == Constellation.GPS;
    }
    // The higher half carries most of the weight.
    List<Satellite> inUse = nya1.inUse(onset);
    List<Satellite> high = new ArrayList<>(inUse.subList(0, Math.max(3, inUse.size() / 2)));
    Collections.shuffle(high, new Random(trial));
    return high.subList(0, List.of("one", "two", "three").indexOf(who) + 1)::contains;
  }

  private static FaultBench.Edit edit(String fault, int onset) {
    String[] words = fault.split(" ");
    double size = words.length > 1 ? Double.parseDouble(words[1]) : 0;
    return switch (words[0]) {
      case "freeze" -> nya1.frozenAt(onset);
      case "step" -> (one, epoch) -> FaultBench.shifted(one, size, false);
      case "slipstep" -> (one, epoch) -> FaultBench.shifted(one, size, epoch == onset);
      // 3 mm/s, with a slip every 7 minutes.
      case "ramp" ->
          (one, epoch) ->
              FaultBench.shifted(one, 0.09 * (epoch - onset), (epoch - onset) % 14 == 13);
      case "burst" ->
          (one, epoch) ->
              new SplittableRandom(epoch).nextDouble() < 0.05
                  ? nya1.noise(size).apply(one, epoch)
                  : one;
      case "slow" -> nya1.slow(size);
      default -> nya1.noise(size);
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"one", "all"})
  void frozenDataIsOutAtItsFirstEpoch(String who) {
    int onset = 1000;
    Predicate<Satellite> faulty = faulty(who, onset, 0);
    List<StationReport> reports =
        nya1.reports(onset - LEAD, onset, onset + 20, faulty, edit("freeze", onset));
    assertThat(reports)
        .flatExtracting(StationReport::satellites)
        .filteredOn(one -> faulty.test(one.satellite()) && one.state() == SatelliteState.OK)
        .isEmpty();
    assertThat(reports)
        .allMatch(
            report ->
                report
                    .reasons()
                    .equals(who.equals("all") ? List.of(Reason.FROZEN_DATA) : List.of()));
    assertThat(reports)
        .flatExtracting(StationReport::events)
        .extracting(MonitorEvent::detector)
        .isEqualTo(who.equals("all") ? List.of() : List.of("quiet"));
  }

  @ParameterizedTest
  @CsvSource({"1, 5", "1, 10", "100, 3", "100, 5", "100, 10"})
  void noiseOnlyBetweenTheSamplesOfASimulatedStation(int satellites, double ratio) {
    FaultBench bench = Simulated.BENCH;
    List<Satellite> faulty = bench.inUse(600).stream().limit(satellites).toList();
    FaultBench.Ratios ratios =
        bench.run(
            SmoothedErrors.BARE,
            0,
            600,
            bench.epochs(),
            faulty::contains,
            (one, epoch) -> epoch % 200 == 0 ? one : bench.noise(ratio).apply(one, epoch));
    Trials.report("1 Hz, %d at %.0f times between samples: %s", faulty.size(), ratio, ratios);
    assertThat(ratios.station().getCount()).isPositive();
    assertThat(ratios.worst()).isLessThanOrEqualTo(1);
  }

  /** An hour at 1 Hz without slips, so that every 200th epoch is a sample. */
  private static final class Simulated {
    static final FaultBench BENCH = bench();

    private static FaultBench bench() {
      Simulator simulator = new Simulator(Bench.quiet().intervalSeconds(1));
      Collected all = new Collected();
      all.accept(PositionMessage.stated(simulator.position()));
      while (simulator.elapsedSeconds() < 3600) {
        if (all.epochs.size() % 900 == 0) {
          simulator.ephemerides().forEach(ephemeris -> all.accept(new EphemerisMessage(ephemeris)));
        }
        all.accept(new EpochMessage(simulator.next()));
      }
      return new FaultBench(
          new Recorded(all, all.epochs),
          Recorded.replay(
              Bench.calibrate(Bench.quiet().seed(9).intervalSeconds(25), 86_400).model()));
    }
  }
}
