package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.Risk;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults made of real noise, put into NYA1's day 127 under the model of day 124. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class InjectedFaultsTest {
  private static final int DAY_SECONDS = 86_400;
  private static final int ONSETS = 20;

  private Trials nya1;

  /** When each satellite was sampled, in seconds from the start. */
  private final Map<Satellite, List<Double>> sampled = new TreeMap<>();

  @BeforeAll
  void calibrate() {
    NoiseModel model = Recorded.nya1(124).calibrate().model();
    Recorded day = Recorded.nya1(127);
    nya1 = new Trials(day, model);
    GpsTime start = day.epochs().get(0).time();
    Recorded.replay(model)
        .run(
            day,
            report ->
                report
                    .samples()
                    .forEach(
                        sample ->
                            sampled
                                .computeIfAbsent(sample.satellite(), unused -> new ArrayList<>())
                                .add(sample.time().secondsSince(start))),
            notice -> {});
  }

  @ParameterizedTest
  @CsvSource({"2, 16.04", "3, 6.046", "7, 2.086"})
  void oneSatellitesFaultIsCaughtAboutAsFastAsDesigned(double ratio, double designSamples) {
    LongSummaryStatistics samples = new LongSummaryStatistics();
    sampled.forEach(
        (satellite, times) -> {
          Trials alone = new Trials(nya1.data().only(satellite::equals), nya1.model());
          // Each onset leaves 70 samples, so that slow detections are counted and not cut off.
          for (int at = 3; at + 70 <= times.size(); at += 13) {
            Detection detection =
                alone.inject(
                    Faults.lasting(satellite, Fault.Kind.NOMINAL, ratio, times.get(at) + 1),
                    DAY_SECONDS);
            assertThat(Trials.findings(detection)).containsKey("variance");
            samples.accept(Trials.findings(detection).get("variance").samples());
          }
        });
    Trials.report(
        "NYA1, one satellite at %.0f times nominal: %.2f samples over %d cases",
        ratio, samples.getAverage(), samples.getCount());
    assertThat(samples.getCount()).isGreaterThanOrEqualTo(100);
    assertThat(samples.getAverage()).isLessThanOrEqualTo(1.25 * designSamples);
  }

  @Test
  void aSlightRiseOnAllSatellitesStopsTheStationWithinTwentyMinutes() {
    assertThat(medianMinutesToStationAlarm("NYA1", nya1, DAY_SECONDS)).isLessThanOrEqualTo(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ESBC", "BELE"})
  void soItDoesAtOtherStations(String station) {
    Recorded whole = Recorded.named(station);
    Trials trials = new Trials(whole.half(1), whole.half(0).calibrate().model());
    assertThat(medianMinutesToStationAlarm(station, trials, DAY_SECONDS / 2))
        .isLessThanOrEqualTo(30);
  }

  private static double medianMinutesToStationAlarm(
      String station, Trials trials, int spanSeconds) {
    List<Double> minutes =
        onAll(trials, 1.5, spanSeconds).stream()
            .map(one -> Trials.seconds(one, "station") / 60)
            .sorted()
            .toList();
    Trials.report(
        "%s, all at 1.5 times nominal: station alarm after a median of %.1f min, at most %.1f min",
        station, Trials.median(minutes), minutes.get(ONSETS - 1));
    return Trials.median(minutes);
  }

  private static List<Detection> onAll(Trials trials, double ratio, int spanSeconds) {
    int watchedSeconds = 7200;
    return IntStream.range(0, ONSETS)
        .mapToObj(
            i ->
                Faults.lasting(
                    null,
                    Fault.Kind.NOMINAL,
                    ratio,
                    1800 + i * (spanSeconds - 1800.0 - watchedSeconds) / ONSETS))
        .map(fault -> trials.inject(fault, watchedSeconds))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 3, 5})
  void theTimeStillAvailableUnderAFaultOnAllMeetsTheBudget(double ratio) {
    List<Detection> detections = onAll(nya1, ratio, DAY_SECONDS);
    double seconds =
        detections.stream().mapToDouble(Detection::availableSeconds).average().orElseThrow();
    // Equation 19 takes one more period, so that the tested noise is independent of the error.
    double phmi = new Risk(IntegritySettings.DEFAULTS).phmi(ratio, seconds + 210);
    Trials.report(
        "NYA1, all at %.0f times nominal: available for a mean of %.1f min, P(HMI) %.1e",
        ratio, seconds / 60, phmi);
    assertThat(detections).allMatch(detection -> Trials.findings(detection).containsKey("station"));
    assertThat(phmi).isLessThanOrEqualTo(IntegritySettings.DEFAULTS.monitorRisk());
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 1000})
  void noOneSatelliteCanStopTheStation(double ratio) {
    for (Satellite satellite : sampled.keySet()) {
      Detection detection =
          nya1.injectAndWatchAll(
              Faults.lasting(satellite, Fault.Kind.NOMINAL, ratio, 0), DAY_SECONDS);
      assertThat(Trials.findings(detection).keySet())
          .as("%s", satellite)
          .isNotEmpty()
          .isSubsetOf("variance", "range");
    }
    Trials.report(
        "NYA1, each of %d satellites at %.0f times nominal all day: no station alarm",
        sampled.size(), ratio);
  }
}
