package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.validation.BridgeBench.Slip;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every bridge is within 5 of its own sigmas of the slips that were added. */
class BridgesTest {
  /** On GPS, 9 and 7 cycles hardly move the geometry-free phase, and 77 and 60 not at all. */
  private static final List<Slip> SLIPS =
      List.of(
          new Slip(1, 0),
          new Slip(0, -1),
          new Slip(1, 1),
          new Slip(9, 7),
          new Slip(-77, -60),
          new Slip(0.5, 0),
          new Slip(0, 0.5),
          new Slip(0.5, 0.5),
          new Slip(4321, -2500));

  private static final int EPOCHS_PER_ROUND = 23;
  private static final int ROUNDS = 40;

  private final Random random = new Random(26);
  private BridgeBench bench;
  private List<Ephemeris> onAir = List.of();
  private @Nullable Enu away;

  /**
   * The interval in seconds, and the constellations. GPS alone has about 9 satellites, and all have
   * 30.
   */
  static Stream<Arguments> skies() {
    return Stream.of(
        Arguments.of(1, "G"),
        Arguments.of(30, "G"),
        Arguments.of(1, "GE"),
        Arguments.of(30, "GE"),
        Arguments.of(30, "GRECJ"));
  }

  /**
   * Calls {@code event} before each epoch but the first round's, with the epoch's place in its
   * round.
   */
  private void simulate(int intervalSeconds, String systems, IntConsumer event) {
    Simulator simulator =
        new Simulator(
            new Scenario()
                .seed(random.nextLong())
                .intervalSeconds(intervalSeconds)
                .systems(
                    systems
                        .chars()
                        .mapToObj(letter -> Constellation.ofLetter((char) letter))
                        .toList())
                .slipsPerHour(0));
    bench = new BridgeBench(simulator.position());

    for (int epoch = 0; epoch < (ROUNDS + 1) * EPOCHS_PER_ROUND; epoch++) {
      if (!onAir.equals(simulator.ephemerides())) {
        onAir = simulator.ephemerides();
        onAir.forEach(bench.orbits::add);
      }

      if (epoch >= EPOCHS_PER_ROUND) {
        event.accept(epoch % EPOCHS_PER_ROUND);
      }
      bench.take(simulator.next());
    }
  }

  /**
   * Up to half the satellites slip: alike or each in its own way, and all, some or none flagged.
   */
  private List<Satellite> slipSome() {
    List<Satellite> victims = new ArrayList<>(bench.predicted());
    Collections.shuffle(victims, random);
    victims = victims.subList(0, 1 + random.nextInt(victims.size() / 2));
    Slip shared = random.nextBoolean() ? anySlip() : null;
    double flaggedShare = random.nextInt(3) / 2.0;
    for (Satellite victim : victims) {
      bench.slip(victim, shared == null ? anySlip() : shared, random.nextDouble() < flaggedShare);
    }
    return victims;
  }

  private Slip anySlip() {
    return SLIPS.get(random.nextInt(SLIPS.size()));
  }

  /** In turn 5 cm to 10 m in any direction and back again, divided into so many steps. */
  private Enu nextMove(int steps) {
    Enu way =
        away == null
            ? new Enu(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
            : away;
    double scale =
        away == null ? 0.05 * Math.pow(200, random.nextDouble()) / way.lengthMeters() : -1;
    away = away == null ? times(way, scale) : null;
    return times(way, scale / steps);
  }

  private static Enu times(Enu way, double factor) {
    return new Enu(factor * way.eastMeters(), factor * way.northMeters(), factor * way.upMeters());
  }

  /** It also asks for a share of bridged slips, or refusing them all would pass. */
  private void assertBridgesHold(double leastShare) {
    assertThat(bench.worstRatio).as("%s", bench).isLessThan(5);
    assertThat((double) bench.bridgedBreaks / bench.breaks)
        .as("%s", bench)
        .isGreaterThan(leastShare);
  }

  @ParameterizedTest
  @MethodSource("skies")
  void slipsOnUpToHalfTheSatellites(int intervalSeconds, String systems) {
    simulate(
        intervalSeconds,
        systems,
        step -> {
          if (step == 0) {
            slipSome();
          }
        });
    assertBridgesHold(0.5);
  }

  @ParameterizedTest
  @MethodSource("skies")
  void slipsInGapsOfSomeSatellitesOrOfAll(int intervalSeconds, String systems) {
    simulate(
        intervalSeconds,
        systems,
        step -> {
          if (step == 0) {
            slipInGap(1 + random.nextInt(intervalSeconds == 1 ? 20 : 5));
          }
        });
    assertBridgesHold(0.5);
  }

  private void slipInGap(int epochs) {
    List<Satellite> victims = slipSome();
    switch (random.nextInt(3)) {
      case 0 -> bench.hide(victims.get(0), epochs);
      case 1 -> victims.forEach(victim -> bench.hide(victim, epochs));
      default -> bench.hideAll(epochs);
    }
  }

  @ParameterizedTest
  @MethodSource("skies")
  void anAntennaThatMovesAtOnce(int intervalSeconds, String systems) {
    simulate(
        intervalSeconds,
        systems,
        step -> {
          if (step == 0) {
            slipInGap(random.nextInt(3));
            bench.move(nextMove(1));
          }
        });
    assertBridgesHold(0);
  }

  @ParameterizedTest
  @MethodSource("skies")
  void anAntennaThatMovesSlowly(int intervalSeconds, String systems) {
    Enu[] pace = {Enu.ZERO};
    simulate(
        intervalSeconds,
        systems,
        step -> {
          if (step == 0) {
            pace[0] = nextMove(EPOCHS_PER_ROUND);
          } else if (step == 10) {
            slipInGap(random.nextInt(5));
          }
          bench.move(pace[0]);
        });
    assertBridgesHold(0);
  }

  /**
   * A real clock moves the instant of sampling too. A converter may step the code or the carrier
   * alone.
   */
  @ParameterizedTest
  @MethodSource("skies")
  void aClockThatJumps(int intervalSeconds, String systems) {
    simulate(
        intervalSeconds,
        systems,
        step -> {
          if (step == 0) {
            slipInGap(random.nextInt(2));
            // A millisecond, or anything from 2 ns to 2 ms.
            double size = random.nextBoolean() ? 1e-3 : 2e-3 * Math.pow(1e-6, random.nextDouble());
            double seconds = random.nextBoolean() ? size : -size;
            boolean code = random.nextInt(3) > 0;
            boolean carrier = !code || random.nextBoolean();
            boolean sampling = code && random.nextBoolean();
            bench.stepClock(code ? seconds : 0, carrier ? seconds : 0, sampling ? seconds : 0);
          }
        });
    assertBridgesHold(0.25);
  }

  @ParameterizedTest
  @MethodSource("skies")
  void aChangeOfEphemeris(int intervalSeconds, String systems) {
    simulate(
        intervalSeconds,
        systems,
        step -> {
          if (step == 0) {
            slipInGap(random.nextInt(3));
            for (Ephemeris orbit : onAir) {
              if (orbit instanceof KeplerEphemeris kepler) {
                bench.orbits.add(reissued(kepler));
              }
            }
          }
        });
    assertBridgesHold(0.5);
    assertThat(bench.bridgesAcrossOrbits).isPositive();
  }

  /** With errors of about 2 m along the track and in the clock, and 1 m in the radius. */
  private KeplerEphemeris reissued(KeplerEphemeris orbit) {
    KeplerEphemeris.Elements was = orbit.elements();
    KeplerEphemeris.Clock clock = orbit.clock();
    return new KeplerEphemeris(
        orbit.satellite(),
        orbit.referenceTime(),
        32 + random.nextInt(200),
        orbit.health(),
        new KeplerEphemeris.Elements(
            was.sqrtSemiMajorAxis() + 1e-4 * random.nextGaussian(),
            was.eccentricity(),
            was.meanAnomalyRad() + 7e-8 * random.nextGaussian(),
            was.meanMotionCorrectionRadPerSecond(),
            was.ascendingNodeRad(),
            was.ascendingNodeRateRadPerSecond(),
            was.inclinationRad(),
            was.inclinationRateRadPerSecond(),
            was.perigeeRad()),
        orbit.harmonics(),
        new KeplerEphemeris.Clock(
            clock.referenceTime(), clock.biasSeconds() + 7e-9 * random.nextGaussian(), 0, 0));
  }

  @Test
  void slipsGapsMovesAndClockJumpsAddedToARecording() {
    Recorded recorded = Recorded.nya1(127);
    bench = new BridgeBench(recorded.all().positions.get(0));
    recorded.all().ephemerides.forEach(bench.orbits::add);
    int index = 0;
    for (Epoch epoch : recorded.epochs()) {
      if (++index % EPOCHS_PER_ROUND == 0) {
        slipInGap(random.nextInt(3));
        switch (random.nextInt(4)) {
          case 0 -> bench.move(nextMove(1));
          case 1 -> bench.stepClock(1e-3, 1e-3, 1e-3);
          default -> {}
        }
      }
      bench.take(epoch);
    }
    assertBridgesHold(0.5);
    assertThat(bench.bridgesAcrossOrbits).isPositive();
  }
}
