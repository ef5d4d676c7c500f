package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.replay.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The one assumption of the measured level, on data that the model has not seen: that the published
 * sigmas bound d, the error of the prediction. Here d is the published y less the true code noise,
 * which is code minus carrier about its arc's mean.
 */
class PredictionOnRealDataTest {
  private static final Approach RUNWAY = Approach.standard("rwy27", 270);

  private record ArcOf(Satellite satellite, GpsTime start) {}

  static Stream<Arguments> stations() {
    return Stream.of(
        Arguments.of("NYA1", 0, 0.99),
        Arguments.of("ESBC", 0, 0.9),
        Arguments.of("BELE", 0, 0.9),
        Arguments.of("BELE", 1, 0.9),
        Arguments.of("GRAS", 0, 0),
        Arguments.of("gorge", 0, 0));
  }

  @ParameterizedTest
  @MethodSource("stations")
  void theSigmasBoundThePredictionsErrorAndLeaveTheApproachAvailable(
      String station, int half, double leastAvailability) {

    List<Recorded> parts = calibrationAndRun(station, half);
    NoiseModel model = parts.get(0).calibrate().model();
    List<StationReport> reports = new ArrayList<>();
    new Replay(MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, model, null, List.of(RUNWAY))
        .run(parts.get(1), reports::add, notice -> {});
    Map<ArcOf, Double> means = arcMeans(reports);
    List<StationReport> assured =
        reports.stream().filter(one -> one.integrity() == Assurance.ASSURED).toList();
    double[] ratios = assured.stream().mapToDouble(one -> verticalRatio(one, means)).toArray();
    double rms =
        Math.sqrt(Arrays.stream(ratios).map(ratio -> ratio * ratio).average().orElseThrow());
    double[] levels =
        reports.stream()
            .map(one -> one.approaches().get(0))
            .filter(ApproachReport::available)
            .mapToDouble(one -> one.levels().verticalMeters())
            .sorted()
            .toArray();
    double availability = (double) levels.length / reports.size();
    System.out.printf(
        "%s %d: assured %.1f%%, S.d over its sigma RMS %.2f and at most %.2f; approach %.1f%%, median VPL %.1f m; aged %s; alarms %s%n",
        station,
        half,
        100.0 * assured.size() / reports.size(),
        rms,
        Arrays.stream(ratios).map(Math::abs).max().orElseThrow(),
        100 * availability,
        levels.length == 0 ? Double.NaN : levels[levels.length / 2],
        reports.stream().anyMatch(one -> one.claim().modelAged() != null),
        reports.stream()
            .flatMap(one -> one.events().stream())
            .filter(event -> event.type() == MonitorEvent.Type.ALARM)
            .map(event -> event.satellite() + " " + event.detector())
            .toList());
    assertThat(assured).hasSizeGreaterThan(reports.size() * 9 / 10);
    assertThat(rms).isLessThan(1);
    assertThat(availability).isGreaterThanOrEqualTo(leastAvailability);
  }

  /** BELE delays B2I by 20 m against B3I. Only its BeiDou-2 satellites have B2I. */
  @Test
  void aReceiversBiasOnASignalPairIsNoRangeFault() {
    MonitorSettings mixed =
        new MonitorSettings(
            10,
            200,
            2,
            1e-6,
            0,
            Response.WARN,
            Response.EXCLUDE,
            Response.WARN,
            Map.of(
                Constellation.BEIDOU,
                List.of(SignalPair.parse("2I+7I"), SignalPair.parse("2I+6I"))),
            MonitorSettings.DEFAULTS.gateSigmas(),
            MonitorSettings.DEFAULTS.smoothingSeconds());
    Recorded day =
        Recorded.named("BELE").only(satellite -> satellite.constellation() == Constellation.BEIDOU);
    NoiseLog log = new NoiseLog();
    Tally uncalibrated = new Tally();
    new Replay(mixed, IntegritySettings.DEFAULTS, NoiseModel.DEFAULT, null, List.of())
        .run(day, log.andThen(uncalibrated), notice -> {});
    NoiseModel model = Calibration.of(log, NoiseModel.DEFAULT).model();
    Tally calibrated = new Tally();
    new Replay(mixed, IntegritySettings.DEFAULTS, model, null, List.of())
        .run(day, calibrated, notice -> {});
    DoubleSummaryStatistics biases =
        model.prediction().pairs().values().stream()
            .mapToDouble(Prediction.PairRanges::biasMeters)
            .summaryStatistics();
    assertThat(biases.getMax() - biases.getMin()).isGreaterThan(10);
    for (Tally tally : List.of(uncalibrated, calibrated)) {
      assertThat(tally.pairs()).hasSize(2);
      assertThat(tally.events()).noneMatch(event -> event.detector().equals("range"));
    }
  }

  private static List<Recorded> calibrationAndRun(String station, int half) {
    if (station.equals("NYA1")) {
      return List.of(Recorded.nya1(124), Recorded.nya1(127));
    }
    if (station.equals("gorge")) {
      return List.of(
          Recorded.of("days/gorge/2026-04-16.rtcm3"), Recorded.of("days/gorge/2026-04-30.rtcm3"));
    }
    Recorded all = Recorded.named(station);
    return station.startsWith("G")
        ? List.of(all.until(86_400), all.from(86_400))
        : List.of(all.half(half), all.half(1 - half));
  }

  private static Map<ArcOf, Double> arcMeans(List<StationReport> reports) {
    Map<ArcOf, double[]> sums = new HashMap<>();
    for (StationReport report : reports) {
      for (SatelliteReport one : report.satellites()) {
        if (one.noise() != null
            && one.withheldBy() == null
            && one.state() != SatelliteState.ALARM) {
          double[] sum =
              sums.computeIfAbsent(
                  new ArcOf(one.satellite(), one.noise().arcStart()), unused -> new double[2]);
          double weight = Math.pow(one.sigmaNominalMeters(), -2);
          sum[0] += weight * codeMinusCarrier(one);
          sum[1] += weight;
        }
      }
    }
    return sums.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, arc -> arc.getValue()[0] / arc.getValue()[1]));
  }

  private static double codeMinusCarrier(SatelliteReport one) {
    return one.noise().codeMinusCarrierMeters() - one.codeBiasMeters();
  }

  /**
   * S·d over its sigma in the vertical, by a general least-squares solution. The stated position's
   * offset is known, and so no part of d.
   */
  private static double verticalRatio(StationReport report, Map<ArcOf, Double> means) {
    List<SatelliteReport> used =
        report.satellites().stream().filter(one -> one.state() == SatelliteState.OK).toList();
    List<Constellation> clocks =
        used.stream().map(one -> one.satellite().constellation()).distinct().toList();
    RealMatrix design = MatrixUtils.createRealMatrix(used.size(), 3 + clocks.size());
    for (int i = 0; i < used.size(); i++) {
      SatelliteReport one = used.get(i);
      double weight = 1 / one.sigmaInflatedMeters();
      design.setEntry(i, 0, weight * one.angles().east());
      design.setEntry(i, 1, weight * one.angles().north());
      design.setEntry(i, 2, weight * one.angles().up());
      design.setEntry(i, 3 + clocks.indexOf(one.satellite().constellation()), weight);
    }
    double[] row = new QRDecomposition(design).getSolver().getInverse().getRow(2);
    Enu offset = report.claim().positionOffset();
    double meters = offset == null ? 0 : -offset.upMeters();
    double variance = 0;
    for (int i = 0; i < used.size(); i++) {
      SatelliteReport one = used.get(i);
      double gain = row[i] / one.sigmaInflatedMeters();
      double noise =
          codeMinusCarrier(one) - means.get(new ArcOf(one.satellite(), one.noise().arcStart()));
      meters += gain * (one.error().measuredMeters() - noise);
      variance +=
          Math.pow(
              gain * IntegritySettings.DEFAULTS.bufferRatio() * one.error().restSigmaMeters(), 2);
    }
    return meters / Math.sqrt(variance);
  }
}
