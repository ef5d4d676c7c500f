package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.simulation.Scenario;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The smoothed monitor and the approaches, on a simulated station with a calibrated model. */
class ApproachesTest {
  private static final NoiseModel MODEL = Bench.calibrate(Bench.quiet().seed(9), 50_000).model();
  private static final NoiseModel NOISE_ALONE =
      new NoiseModel(MODEL.position(), "", MODEL.pairs(), MODEL.filters(), MODEL.carriers(), null);
  private static final Approach WIDE = approach(100, 0);

  private static Approach approach(double limitMeters, int spare) {
    return new Approach("a", 70, 3, limitMeters, 100, AirborneNoise.STANDARD, 0, spare, 150);
  }

  private static Bench serving(Scenario scenario, NoiseModel model, Approach... approaches) {
    return new Bench(scenario, model, approaches);
  }

  private static Bench serving(Approach... approaches) {
    return serving(Bench.quiet(), MODEL, approaches);
  }

  private static ApproachReport first(StationReport report) {
    return report.approaches().get(0);
  }

  /** A bias that wanders by less than the raw sigma, and so by several smoothed ones. */
  private static void wanderUntilAlarm(Bench bench, Satellite victim) {
    for (int epoch = 0; epoch < 1000 && bench.events.isEmpty(); epoch++) {
      double meters =
          0.9
              * bench.satellite(victim).sigmaNominalMeters()
              * Math.sin(bench.simulator.elapsedSeconds() / 130);
      bench.step(Bench.editing(victim, one -> one.withCode(one.codeMeters() + meters)));
    }
  }

  private static Satellite latchSmoothed(Bench bench) {
    bench.run(1000);
    Satellite victim = bench.simulator.highestFor(12_000).get(0);
    wanderUntilAlarm(bench, victim);
    return victim;
  }

  @Test
  void anApproachIsAssuredAsSoonAsItsStationIs() {
    Bench bench = serving(WIDE);
    bench.run(600);
    assertThat(bench.reports).allMatch(report -> first(report).reasons().equals(report.reasons()));
    StationReport last = bench.monitor.report();
    assertThat(last.integrity()).isEqualTo(Assurance.ASSURED);
    assertThat(first(last).levels().verticalMeters()).isLessThan(last.levels().verticalMeters());
  }

  @Test
  void slowMultipathTakesASatelliteOutOfTheApproachesAlone() {
    Bench bench = serving(WIDE);
    Satellite victim = latchSmoothed(bench);
    StationReport report = bench.monitor.report();
    assertThat(bench.events)
        .extracting(MonitorEvent::key)
        .containsExactly(new DetectorKey("smoothed", victim));
    assertThat(report.alarms()).isEmpty();
    assertThat(report.approachAlarms()).containsExactly(victim);
    assertThat(bench.satellite(victim).state()).isEqualTo(SatelliteState.OK);
    assertThat(bench.satellite(victim).isInApproaches()).isFalse();
    assertThat(first(report).satellites()).isNotEmpty().doesNotContain(victim);
  }

  @Test
  void theLatchAndSumOutlastRestartsEvenWithoutAnApproachUntilTheirOwnReset() {
    Bench before = serving(WIDE);
    Satellite victim = latchSmoothed(before);
    DetectorKey key = new DetectorKey("smoothed", victim);
    MonitorState saved = before.monitor.state();

    Bench without =
        new Bench(before.simulator, MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, MODEL);
    without.monitor.restore(saved);
    assertThat(without.run(300).alarms()).isEmpty();

    Bench after =
        new Bench(
            before.simulator, MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, MODEL, WIDE);
    after.monitor.restore(without.monitor.state());
    after.monitor.reset(null);
    after.monitor.reset(before.simulator.highestFor(12_000).get(1));
    assertThat(first(after.run(300)).satellites()).isNotEmpty().doesNotContain(victim);
    assertThat(after.monitor.state().held()).containsExactly(key);
    assertThat(after.monitor.state().sums().get(key))
        .isEqualTo(saved.sums().get(key))
        .isGreaterThan(30);

    assertThat(after.monitor.reset(victim).approachAlarms()).isEmpty();
    assertThat(first(after.monitor.report()).satellites()).doesNotContain(victim);
    assertThat(first(after.run(300)).satellites()).contains(victim);
  }

  @Test
  void aFaultOfTheRawCodeAlarmsOnceAndLeavesTheApproach() {
    Bench bench = serving(WIDE);
    bench.run(1000);
    Satellite victim = bench.simulator.highestFor(3000).get(0);
    bench.reports.clear();
    bench.fault(victim + ":step=50");
    bench.run(2000);
    assertThat(bench.events).extracting(MonitorEvent::detector).containsExactly("variance");
    assertThat(bench.reports)
        .allMatch(
            report -> first(report).available() && !first(report).satellites().contains(victim));
  }

  @Test
  void anExcludedSatelliteLeavesAtOnce() {
    Bench bench = serving(WIDE);
    Satellite used = first(bench.run(400)).satellites().get(0);
    assertThat(first(bench.monitor.setExcluded(used, true)).satellites())
        .isNotEmpty()
        .doesNotContain(used);
  }

  @Test
  void aWithdrawnReportHasNoApproachAndNoSmoothedSigma() {
    StationReport withdrawn = serving(WIDE).run(400).withdrawn(Reason.LATE_DATA);
    assertThat(first(withdrawn).reasons()).containsExactly(Reason.LATE_DATA);
    assertThat(first(withdrawn).levels()).isEqualTo(ApproachLevels.NONE);
    assertThat(withdrawn.satellites()).noneMatch(SatelliteReport::isInApproaches);
  }

  @Test
  void anAlertLimitStopsItsOwnApproachOnly() {
    StationReport report = serving(approach(1, 0), WIDE).run(400);
    assertThat(report.available()).isTrue();
    assertThat(first(report).reasons()).containsExactly(Reason.ALERT_LIMIT);
    assertThat(first(report).levels()).isEqualTo(ApproachLevels.NONE);
    assertThat(report.approaches().get(1).available()).isTrue();
  }

  @Test
  void aModelWithoutASmoothedSigmaServesNoApproachUntilItIsReplaced() {
    Map<PairKey, PairModel> raw = new HashMap<>(MODEL.pairs());
    raw.replaceAll((key, pair) -> pair.withChannels(Map.of()));
    Bench bench = serving(Bench.quiet(), MODEL.withPairs(raw), WIDE);
    StationReport report = bench.run(600);
    assertThat(report.available()).isTrue();
    assertThat(first(report).reasons()).containsExactly(Reason.NO_SMOOTHED_SIGMA);
    assertThat(bench.notices)
        .extracting(Notice::text)
        .anyMatch(text -> text.contains("no sigma for the smoothed code of GPS 1C+2W"));

    bench.monitor.setModel(MODEL);
    assertThat(first(bench.run(100)).reasons()).containsExactly(Reason.WARMING_UP);
    assertThat(first(bench.run(200)).available()).isTrue();
  }

  @Test
  void theDefaultCurveServesAnApproachWithoutAClaim() {
    StationReport report = serving(Bench.quiet(), NoiseModel.DEFAULT, WIDE).run(400);
    assertThat(first(report).available()).isTrue();
    assertThat(report.integrity()).isEqualTo(Assurance.UNCALIBRATED);
  }

  @Test
  void theSigmaCoversYoungFiltersAndSlowerData() {
    for (Scenario scenario :
        List.of(Bench.quiet().slipsPerHour(8), Bench.quiet().intervalSeconds(30))) {
      // Without a prediction the rest sigma is that of the arc's constant.
      Bench bench = serving(scenario, NOISE_ALONE, WIDE);
      bench.run(20_000);
      double meanSquare =
          bench.reports.stream()
              .flatMap(report -> report.satellites().stream())
              .filter(SatelliteReport::isInApproaches)
              .map(SatelliteReport::forApproaches)
              .mapToDouble(
                  one ->
                      Math.pow(
                          one.noiseMeters()
                              / Math.hypot(one.sigmaMeters(), one.error().restSigmaMeters()),
                          2))
              .average()
              .orElseThrow();
      assertThat(Math.sqrt(meanSquare)).isBetween(0.5, 1.0);
      assertThat(bench.events).isEmpty();
    }
  }

  @Test
  void theLookAheadForeseesSettingSatellitesAndLittleMore() {
    // The measured error cannot be foreseen, so this is about the paper's level.
    Bench bench = serving(Bench.quiet().noiseRatio(0.5), NOISE_ALONE, WIDE);
    bench.run(1000);
    bench.reports.clear();
    bench.run(10_000);
    Set<Satellite> set = new HashSet<>();
    for (int now = 0; now + 17 < bench.reports.size(); now++) {
      ApproachReport forecast = first(bench.reports.get(now));
      List<ApproachReport> later =
          bench.reports.subList(now, now + 18).stream().map(ApproachesTest::first).toList();
      double ahead = forecast.levels().verticalAheadMeters();
      assertThat(highest(later.subList(0, 16))).isLessThan(1.01 * ahead);
      if (later.stream().allMatch(one -> forecast.satellites().containsAll(one.satellites()))) {
        assertThat(ahead).isLessThan(1.01 * highest(later));
        forecast.satellites().stream()
            .filter(one -> !later.get(15).satellites().contains(one))
            .forEach(set::add);
      }
    }
    assertThat(set).as("satellites that set").hasSizeGreaterThan(2);
  }

  private static double highest(List<ApproachReport> reports) {
    return reports.stream().mapToDouble(one -> one.levels().verticalMeters()).max().orElseThrow();
  }
}
