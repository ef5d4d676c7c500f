package dev.sigmawatch.evidence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.evidence.Explanation.Cause;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Injects a fault of each kind and reads the explanation of its first alarm. {@code
 * -Dexplain.seeds=N} runs more seeds, and {@code -Dexplain.stations=N} the coarser history of a
 * network.
 */
class CausesTest {
  private static final int SEEDS = Integer.getInteger("explain.seeds", 3);
  private static final int STATIONS = Integer.getInteger("explain.stations", 1);
  private static final NoiseModel MODEL = model();

  /** The demo's model, with filters for the fast monitor. */
  private static NoiseModel model() {
    NoiseModel demo =
        ModelFile.read(Path.of("src/main/resources/dev/sigmawatch/service/demo-model.yaml"));
    NoiseModel fitted = Bench.calibrate(new Scenario().seed(99).noiseRatio(0.8), 900).model();
    return new NoiseModel(
        demo.position(),
        demo.antenna(),
        demo.pairs(),
        fitted.filters(),
        demo.carriers(),
        demo.prediction());
  }

  /** A calibrated station with an approach, at 1 Hz. */
  private static final class Site {
    final Bench bench;
    final SkyHistory history = new SkyHistory(STATIONS);
    final Satellite victim;
    UnaryOperator<Epoch> edit = UnaryOperator.identity();

    /** {@code excluding} names the one of the fast and carrier monitors that alarms too, if any. */
    Site(long seed, String excluding, GpsTime start) {
      Response fast = excluding.equals("fast") ? Response.EXCLUDE : Response.WARN;
      Response carrier = excluding.equals("carrier") ? Response.EXCLUDE : Response.WARN;
      MonitorSettings usual = MonitorSettings.DEFAULTS;
      bench =
          new Bench(
              new Simulator(new Scenario().seed(seed).start(start).noiseRatio(0.8).satellites(14)),
              new MonitorSettings(
                  10,
                  200,
                  2,
                  1e-6,
                  0,
                  fast,
                  Response.EXCLUDE,
                  carrier,
                  Map.of(),
                  usual.gateSigmas(),
                  usual.smoothingSeconds()),
              IntegritySettings.DEFAULTS,
              MODEL,
              Approach.standard("rwy27", 270));
      while (bench.simulator.elapsedSeconds() < 650) {
        step();
      }
      assertThat(bench.events).isEmpty();
      // The range check cannot test the only satellite of a constellation.
      victim =
          bench.simulator.highestFor(3600).stream()
              .filter(one -> one.constellation() != Constellation.QZSS)
              .toList()
              .get((int) seed % 3);
    }

    private StationReport step() {
      StationReport report = bench.step(edit);
      history.add(bench.monitor.inputs());
      return report;
    }

    Evidence firstAlarm(String fault) {
      String timed =
          fault.replace("one", victim.toString()) + "@" + bench.simulator.elapsedSeconds();
      bench.simulator.setFaults(List.of(Fault.parse(timed)));
      return firstAlarm();
    }

    Evidence firstAlarm() {
      while (bench.simulator.elapsedSeconds() < 3 * 3600) {
        for (MonitorEvent event : step().events()) {
          if (event.type() == MonitorEvent.Type.ALARM) {
            return history.evidence(event, bench.monitor.inputs(), Map::of).get();
          }
        }
      }
      throw new AssertionError("no alarm");
    }

    /** Moves code and carrier together, as a fault of the satellite's clock does. */
    void shiftClock(double stepMeters, double metersPerSecond) {
      double start = bench.simulator.elapsedSeconds();
      edit =
          Bench.editing(
              victim,
              one -> {
                double meters =
                    stepMeters + metersPerSecond * (bench.simulator.elapsedSeconds() - start);
                double cycles = meters / one.signal().wavelengthMeters(victim.constellation(), 0);
                return one.withCode(one.codeMeters() + meters)
                    .withPhase(one.phaseCycles() + cycles);
              });
    }

    void weaken(double db) {
      edit =
          Bench.editing(
              victim,
              one ->
                  new Observation(
                      one.signal(),
                      one.codeMeters(),
                      one.phaseCycles(),
                      one.cn0DbHz() - db,
                      one.slip(),
                      false));
    }
  }

  @ParameterizedTest
  @CsvSource({
    // fault, fall of C/N0, true cause, the median count of causes, a monitor
    // that must alarm on some seed
    "one:freeze,        0, DEAD_DATA,      1, quiet",
    "one:nominal=3,     0, CODE_NOISE,     1, variance",
    "one:nominal=12,    0, CODE_NOISE,     2, variance",
    "one:nominal=3,     0, CODE_NOISE,     3, fast",
    "one:slow=4,        0, SLOW_MULTIPATH, 2, smoothed",
    "all:nominal=3,     0, WHOLE_SITE,     1, variance",
    "all:scale=2,       0, WHOLE_SITE,     2, station",
    "all:slow=3,        0, WHOLE_SITE,     2, smoothed_station",
    "one:nominal=6,     8, WEAK_SIGNAL,    2, variance",
    "one:step=30,       0, STEP_OR_DRIFT,    2, variance",
    "one:ramp=0.02,     0, STEP_OR_DRIFT,  3, variance",
    "one:slipstep=40,   0, STEP_OR_DRIFT,    2, variance",
    "one:carrier=0.03,  0, CARRIER_NOISE,  1, carrier",
    "all:carrier=0.03,  0, WHOLE_SITE,     2, carrier"
  })
  void theTrueCauseIsNamedOrRemains(
      String fault, double fallDb, Cause cause, int most, String monitor) {
    List<Explanation> found = new ArrayList<>();
    for (int seed = 1; seed <= SEEDS; seed++) {
      Site site = new Site(seed, monitor, Scenario.DEFAULT_START);
      site.weaken(fallDb);
      found.add(Explanation.of(site.firstAlarm(fault), List.of()));
    }
    check(fault, found, cause, most, monitor);
  }

  @ParameterizedTest
  @CsvSource({
    "40, 0, STEP_OR_DRIFT, 2, variance",
    "0, 0.1, RANGE_ERROR, 1, range",
    "0, 0.03, RANGE_ERROR, 2, carrier"
  })
  void aStepOrRampOfTheClockIsNotTakenForMultipath(
      double stepMeters, double metersPerSecond, Cause cause, int most, String monitor) {
    List<Explanation> found = new ArrayList<>();
    for (int seed = 1; seed <= SEEDS; seed++) {
      Site site = new Site(seed, monitor, Scenario.DEFAULT_START);
      site.shiftClock(stepMeters, metersPerSecond);
      found.add(Explanation.of(site.firstAlarm(), List.of()));
    }
    check("clock " + stepMeters + " " + metersPerSecond, found, cause, most, monitor);
  }

  @Test
  void noiseInTheSameDirectionOnAnotherDayIsThatDirection() {
    GpsTime nextDay = Scenario.DEFAULT_START.plusSeconds(86_164);
    for (int seed = 1; seed <= SEEDS; seed++) {
      List<Evidence> days = new ArrayList<>();
      for (GpsTime start : List.of(Scenario.DEFAULT_START, nextDay)) {
        Site site = new Site(seed + 100L * days.size(), "", start);
        Satellite gps =
            site.bench.simulator.highestFor(3600).stream()
                .filter(one -> one.constellation() == Constellation.GPS)
                .findFirst()
                .orElseThrow();
        days.add(site.firstAlarm(gps + ":nominal=5"));
      }
      assertThat(Explanation.of(days.get(0), days).causes()).doesNotContain(Cause.KNOWN_DIRECTION);
      assertThat(Explanation.of(days.get(1), days).causes())
          .contains(Cause.KNOWN_DIRECTION)
          .doesNotContain(Cause.CODE_NOISE, Cause.SLOW_MULTIPATH);
    }
  }

  private static void check(
      String fault, List<Explanation> found, Cause cause, int most, String monitor) {
    System.out.println(
        fault
            + " "
            + found.stream()
                .collect(
                    Collectors.groupingBy(
                        one -> one.evidence().alarm().detector() + one.causes(),
                        TreeMap::new,
                        Collectors.counting())));
    for (Explanation one : found) {
      assertThat(one.causes()).as("%s", one.findings()).contains(cause);
    }
    if (STATIONS == 1) {
      assertThat(Summaries.median(found.stream().mapToDouble(one -> one.causes().size())))
          .isLessThanOrEqualTo(most);
      assertThat(found).extracting(one -> one.evidence().alarm().detector()).contains(monitor);
    }
  }
}
