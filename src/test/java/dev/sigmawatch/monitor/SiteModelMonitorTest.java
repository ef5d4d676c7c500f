package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SampleModel;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** What the monitor makes of a model's correlation, cap and signal strengths. */
class SiteModelMonitorTest {
  private static final Satellite C01 = Satellite.of(Constellation.BEIDOU, 1);
  private static final NoiseModel MODEL = Bench.calibrate(station().seed(9), 43_200).model();
  private static final SampleModel DEPENDENT =
      new SampleModel(200, GaussMarkov.NONE, 0.4, Double.POSITIVE_INFINITY);

  private static Scenario station() {
    return Bench.quiet().intervalSeconds(25);
  }

  private static NoiseModel with(SampleModel sampling, Constellation... systems) {
    Map<PairKey, PairModel> pairs = new HashMap<>(MODEL.pairs());
    pairs.replaceAll(
        (key, pair) ->
            List.of(systems).contains(key.constellation())
                ? new PairModel(
                    pair.sigma(),
                    pair.codeBiases(),
                    pair.samples(),
                    0.01,
                    pair.site(),
                    sampling,
                    Map.of())
                : pair);
    return MODEL.withPairs(pairs);
  }

  private static UnaryOperator<Epoch> weakened(double db) {
    return Bench.editing(
        C01,
        one ->
            new Observation(
                one.signal(),
                one.codeMeters(),
                one.phaseCycles(),
                one.cn0DbHz() - db,
                one.slip(),
                false));
  }

  /** Puts BeiDou's B3 on another tracking code, for which the model has no curve. */
  private static UnaryOperator<Epoch> strayed(Satellite satellite) {
    return Bench.editing(
        satellite,
        one ->
            one.signal().band() != 6
                ? one
                : new Observation(
                    Signal.of("6Q"),
                    one.codeMeters(),
                    one.phaseCycles(),
                    one.cn0DbHz(),
                    one.slip(),
                    false));
  }

  @Test
  void correlatedNoiseIsWhitenedAndAFaultInItIsStillCaught() {
    Scenario slow = station().multipathSeconds(900);
    NoiseModel model = Bench.calibrate(slow.seed(9), 86_400).model();
    Bench bench = new Bench(slow.seed(10), model);
    assertThat(bench.run(43_200).integrity()).isEqualTo(Assurance.ASSURED);
    Map<Satellite, Double> before = new HashMap<>();
    double products = 0;
    double squares = 0;
    for (StationReport report : bench.reports) {
      for (TestedSample sample : report.samples()) {
        products += sample.z() * before.getOrDefault(sample.satellite(), 0.0);
        squares += sample.z() * sample.z();
        before.put(sample.satellite(), sample.z());
      }
    }
    assertThat(products / squares).isCloseTo(0, within(0.06));
    assertThat(bench.events).isEmpty();

    bench.fault("C01:scale=4");
    assertThat(bench.run(3600).alarms()).containsExactly(C01);
  }

  @Test
  void aCurveWhoseSamplesStayCorrelatedCarriesNoClaim() {
    Bench all = new Bench(station(), with(DEPENDENT, Constellation.GPS, Constellation.BEIDOU));
    assertThat(all.run(300).available()).isTrue();
    assertThat(all.monitor.report().integrity()).isEqualTo(Assurance.UNCALIBRATED);
    assertThat(all.notices)
        .extracting(Notice::text)
        .anyMatch(text -> text.contains("no integrity claim: its samples correlate at 0.40"));

    Bench one = new Bench(station(), with(DEPENDENT, Constellation.BEIDOU));
    assertThat(one.run(300).integrity()).isEqualTo(Assurance.ASSURED);
    assertThat(one.satellite(C01).state()).isEqualTo(SatelliteState.UNCALIBRATED);
  }

  @Test
  void samplesCloserThanAtTheCalibrationCarryNoClaim() {
    MonitorSettings hasty =
        new MonitorSettings(
            10,
            50,
            2,
            1e-6,
            0,
            Response.WARN,
            Response.EXCLUDE,
            Response.WARN,
            Map.of(),
            MonitorSettings.DEFAULTS.gateSigmas(),
            MonitorSettings.DEFAULTS.smoothingSeconds());
    Bench bench = new Bench(new Simulator(station()), hasty, IntegritySettings.DEFAULTS, MODEL);
    assertThat(bench.run(300).integrity()).isEqualTo(Assurance.UNCALIBRATED);
    assertThat(bench.notices)
        .extracting(Notice::text)
        .anyMatch(text -> text.contains("200 s apart"));
  }

  @Test
  void aCapIsUsedOnlyWithinTheBudgetAndLetsOneSpikePass() {
    Bench tight =
        new Bench(
            station(), with(new SampleModel(200, GaussMarkov.NONE, 0, 16), Constellation.GPS));
    assertThat(tight.run(300).facts().integrityCase().cap()).isInfinite();
    assertThat(tight.notices)
        .extracting(Notice::text)
        .anyMatch(text -> text.contains("cap of 16 is not used"));

    NoiseModel capped = with(new SampleModel(200, GaussMarkov.NONE, 0, 25), Constellation.GPS);
    assertThat(spiked(MODEL).alarms()).containsExactly(C01);
    StationReport report = spiked(capped);
    assertThat(report.alarms()).isEmpty();
    assertThat(report.facts().integrityCase().cap()).isEqualTo(25);
    assertThat(report.integrity()).isEqualTo(Assurance.ASSURED);
  }

  /** The report of a sample at which C01's code is 30 m off. */
  private static StationReport spiked(NoiseModel model) {
    Bench bench = new Bench(station(), model);
    bench.run(1000);
    StationReport report =
        bench.step(
            Bench.editing(
                C01,
                one ->
                    new Observation(
                        one.signal(),
                        one.codeMeters() + 30,
                        one.phaseCycles(),
                        one.cn0DbHz(),
                        one.slip(),
                        false)));
    assertThat(report.samples()).anyMatch(one -> one.satellite().equals(C01) && one.z() > 8);
    assertThat(bench.satellite(C01).state()).isNotEqualTo(SatelliteState.OK);
    return report;
  }

  @Test
  void aSignalFarWeakerThanAnyCalibratedIsWithheldAndComesBack() {
    Bench bench = new Bench(station(), MODEL);
    bench.run(300, weakened(4));
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.OK);
    bench.run(600, weakened(20));
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.WITHHELD);
    assertThat(bench.satellite(C01).withheldBy()).isEqualTo(Withholding.SIGNAL);
    bench.run(50);
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.OK);
    assertThat(bench.events).isEmpty();
  }

  @Test
  void noiseOnAPairWithoutACurveLatchesNoSatelliteOutOfItsCalibratedOne() {
    Bench bench = new Bench(station(), MODEL);
    bench.fault("C01:scale=5");
    bench.run(3600, strayed(C01));
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.UNCALIBRATED);
    bench.fault();
    bench.run(300);
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.OK);
    assertThat(bench.events).isEmpty();
  }

  @Test
  void whereOnlySuchPairsAreInViewTheirAlarmStandsUntilTheModelHasTestedTheSatellite() {
    Bench bench = new Bench(station().systems(List.of(Constellation.BEIDOU)), MODEL);
    bench.fault("C01:scale=5");
    assertThat(bench.run(3600, strayed(null)).alarms()).containsExactly(C01);
    bench.fault();
    assertThat(bench.run(300).alarms()).containsExactly(C01);
    assertThat(bench.run(4 * 3600).alarms()).isEmpty();
    assertThat(bench.satellite(C01).state()).isEqualTo(SatelliteState.OK);
  }
}
