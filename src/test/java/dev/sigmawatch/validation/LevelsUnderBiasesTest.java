package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.notation.Durations;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.FaultTarget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * No assured epoch has a true error above its level under biases that the gate and the range check
 * may miss. The settings are the defaults, and each model is from data other than the run's.
 */
class LevelsUnderBiasesTest {
  private static final int INTERVAL_SECONDS = 30;
  private static final int TRIALS = Integer.getInteger("biasTrials", 30);

  /** Epochs before an onset, unless the monitor starts under the fault, and epochs after it. */
  private static final int LEAD = 120;

  private static final int LENGTH = 360;

  private static final List<Approach> APPROACHES =
      List.of(SmoothedErrors.BARE, SmoothedErrors.STANDARD);

  private static final Map<Site, FaultBench> BENCHES = new EnumMap<>(Site.class);

  enum Site {
    NYA1,
    GRAS,
    ESBC,
    BELE
  }

  @AfterAll
  static void release() {
    BENCHES.clear();
  }

  private static FaultBench bench(Site site) {
    return BENCHES.computeIfAbsent(site, LevelsUnderBiasesTest::load);
  }

  private static FaultBench load(Site site) {
    return switch (site) {
      case NYA1 -> bench(Recorded.nya1(124), Recorded.nya1(127));
      case GRAS -> {
        Recorded days = Recorded.named("GRAS");
        yield bench(days.until(86_400), days.from(86_400).until(86_400));
      }
      case ESBC, BELE -> {
        Recorded day = Recorded.named(site.name());
        yield bench(day.half(0), day.half(1));
      }
    };
  }

  private static FaultBench bench(Recorded calibration, Recorded run) {
    Replay replay =
        new Replay(
            MonitorSettings.DEFAULTS,
            IntegritySettings.DEFAULTS,
            calibration.calibrate().model(),
            null,
            List.of());
    return new FaultBench(run, replay);
  }

  /**
   * Each of these beats a level that rests on code minus carrier. The monitor starts and stops at
   * the given times of the run's data, and a fault's seconds count from that start.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GRAS | 760m  | 14h | G19:step=-15@0
          GRAS | 760m  | 14h | G19:step=-8@0
          NYA1 | 1300m | 23h | E05:step=6@0
          GRAS | 0     | 24h | G19:step=-5@32250
          GRAS | 0     | 24h | G20:step=-4@46080 G23:step=-4@51480 G31:step=4@53010
          GRAS | 0     | 24h | G17,G31,G23:ramp=0.001@51000
          NYA1 | 0     | 24h | G17,G13,G15:slipstep=5@8400
          ESBC | 0     | 12h | E19:step=-3@0
          """)
  void knownHardCases(Site site, String start, String stop, String injected) {
    FaultBench bench = bench(site);
    int from = epochs(Durations.parseSeconds(start));
    int to = Math.min(bench.epochs(), epochs(Durations.parseSeconds(stop)));
    List<Fault> faults = Arrays.stream(injected.split(" ")).map(Fault::parse).toList();
    for (Approach approach : APPROACHES) {
      FaultBench.Ratios ratios = run(bench, approach, from, to, faults);
      Trials.report(
          "%s from %s, %s, %s approach: %s", site, start, injected, approach.id(), ratios);
      assertBounded(ratios, injected, to - from - epochs(faults.get(0).startSeconds()));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSeededSampleOfStepsHiddenStepsAndSlowRamps(Site site) {
    FaultBench bench = bench(site);
    List<Trial> trials =
        IntStream.range(0, TRIALS).parallel().mapToObj(index -> Trial.drawn(bench, index)).toList();
    Trial worst =
        Collections.max(trials, Comparator.comparingDouble(trial -> trial.ratios.worst()));
    FaultBench.Ratios ratios = FaultBench.Ratios.sum(trials.stream().map(Trial::ratios).toList());
    String worstCase =
        "worst under " + worst.fault + " from second " + worst.from * INTERVAL_SECONDS;
    Trials.report("%s, %d biases: %s; %s", site, TRIALS, ratios, worstCase);
    assertBounded(ratios, worstCase, TRIALS * LENGTH);
  }

  /** A fault under a monitor that starts at epoch {@code from}, and what came of it. */
  private record Trial(int from, Fault fault, FaultBench.Ratios ratios) {
    /**
     * The index runs through the kinds, one and three satellites, the two approaches, and a start
     * under the fault in two trials of five. The onset, size and sign are random. Three trials of
     * four strike the satellites that move the height most at some epoch of the trial, and the
     * others any.
     */
    static Trial drawn(FaultBench bench, int index) {
      SplittableRandom random = new SplittableRandom(index);
      int onset = random.nextInt(LEAD, bench.epochs() - LENGTH);
      int from = index % 5 < 2 ? onset : onset - LEAD;
      List<Satellite> victims =
          new ArrayList<>(bench.byVerticalGain(onset + random.nextInt(LENGTH / 2)));
      if (random.nextInt(4) == 0) {
        Collections.shuffle(victims, new Random(index));
      }
      Fault.Kind kind =
          List.of(Fault.Kind.STEP, Fault.Kind.SLIPSTEP, Fault.Kind.RAMP).get(index % 3);
      double size = kind == Fault.Kind.RAMP ? 0.001 : random.nextInt(2, 9);
      Fault fault =
          new Fault(
              FaultTarget.of(victims.subList(0, index % 2 == 0 ? 1 : 3)),
              kind,
              random.nextBoolean() ? size : -size,
              (onset - from) * INTERVAL_SECONDS,
              Double.POSITIVE_INFINITY);
      Approach approach = APPROACHES.get(index / 2 % 2);
      return new Trial(from, fault, run(bench, approach, from, onset + LENGTH, List.of(fault)));
    }
  }

  /** A monitor that is seldom assured would pass unearned, so half the epochs must be. */
  private static void assertBounded(FaultBench.Ratios ratios, String what, int faultedEpochs) {
    assertThat(ratios.worst()).as("%s: %s", what, ratios).isLessThanOrEqualTo(1);
    assertThat(ratios.station().getCount()).as("assured epochs").isGreaterThan(faultedEpochs / 2);
    assertThat(ratios.approach().getCount()).as("of the approach").isGreaterThan(faultedEpochs / 2);
  }

  /** The faults are in the order of their starts, and no two strike the same satellite. */
  private static FaultBench.Ratios run(
      FaultBench bench, Approach approach, int from, int to, List<Fault> faults) {
    FaultBench.Edit edit =
        (observed, epoch) -> {
          for (Fault fault : faults) {
            double seconds = (epoch - from) * INTERVAL_SECONDS - fault.startSeconds();
            if (seconds >= 0 && fault.target().contains(observed.satellite())) {
              double meters = fault.size() * (fault.kind() == Fault.Kind.RAMP ? seconds : 1);
              return FaultBench.shifted(
                  observed, meters, fault.kind() == Fault.Kind.SLIPSTEP && seconds == 0);
            }
          }
          return observed;
        };
    return bench.run(
        approach, from, from + epochs(faults.get(0).startSeconds()), to, any -> true, edit);
  }

  private static int epochs(double seconds) {
    return (int) (seconds / INTERVAL_SECONDS);
  }
}
