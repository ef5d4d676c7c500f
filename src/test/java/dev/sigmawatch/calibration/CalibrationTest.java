package dev.sigmawatch.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Gaussian;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.report.CalibrationFindings;
import dev.sigmawatch.simulation.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Calibration on simulated stations, whose true noise is known. */
class CalibrationTest {
  private static Scenario station() {
    return new Scenario()
        .systems(List.of(Constellation.GPS, Constellation.BEIDOU))
        .intervalSeconds(25)
        .noiseRatio(0.4);
  }

  @Test
  void aDayRecoversTheTrueCurveAndInventsNothing() {
    Calibration calibration = Bench.calibrate(station().multipathSeconds(60), 86_400);
    assertThat(calibration.pairs()).hasSize(2);
    for (PairFit fit : calibration.pairs()) {
      SigmaModel sigma = fit.model().sigma();
      for (double elevationDeg : new double[] {15, 30, 50, 70}) {
        assertThat(sigma.rms().metersAt(elevationDeg))
            .isCloseTo(0.4 * NoiseModel.defaultSigmaMeters(elevationDeg), withinPercentage(8));
      }
      assertThat(sigma.factors().values()).allMatch(factor -> factor > 0.9 && factor < 1.25);
      assertThat(sigma.unseenFactor()).isGreaterThan(1.2);
      assertThat(fit.omissions()).isEmpty();
      assertThat(fit.model().codeBiases()).isEmpty();
      assertThat(fit.survey().correlation().isIndependent(200)).isTrue();
    }
  }

  @Test
  void slowMultipathIsMeasuredAndWhitened() {
    Calibration calibration = Bench.calibrate(station().multipathSeconds(400), 86_400);
    PairFit fit = calibration.pairs().get(0);
    Correlation correlation = fit.survey().correlation();
    assertThat(correlation.isIndependent(200)).isFalse();
    assertThat(correlation.independentPeriodSeconds(200)).isBetween(500.0, 900.0);
    assertThat(fit.model().sampling().correlation().timeSeconds()).isBetween(300.0, 520.0);
    assertThat(fit.model().sampling().correlationLeft()).isCloseTo(0, within(0.04));
    assertThat(fit.model().sigma().rms().metersAt(30))
        .isCloseTo(0.4 * NoiseModel.defaultSigmaMeters(30), withinPercentage(8));
    assertThat(new CalibrationFindings(calibration, null).remarks())
        .anyMatch(remark -> remark.matches("GPS.*the monitor whitens them.*"));
  }

  @Test
  void theMarginShrinksAsDaysAreAddedAndTheLogStopsGrowing() {
    NoiseLog log = new NoiseLog();
    Bench bench = new Bench(station().systems(List.of(Constellation.GPS)), NoiseModel.DEFAULT);
    List<PairFit> fits = new ArrayList<>();
    for (double days : new double[] {0.25, 1, 8}) {
      while (bench.simulator.elapsedSeconds() < days * 86_400) {
        log.accept(bench.step(epoch -> epoch));
      }
      fits.add(Calibration.of(log, NoiseModel.DEFAULT).pairs().get(0));
    }
    assertThat(fits.stream().map(fit -> fit.model().sigma().margin()))
        .isSortedAccordingTo(Comparator.reverseOrder())
        .allMatch(margin -> margin > 1 && margin < 1.3);
    assertThat(fits).extracting(fit -> fit.forecast().byDay()).containsExactly(false, false, true);
    assertThat(fits).allMatch(fit -> Double.isInfinite(fit.model().sampling().cap()));
    // Points were given up, but no sample.
    assertThat(log.code.isThinned()).isTrue();
    assertThat(fits.get(2).model().samples())
        .isCloseTo(8 * fits.get(1).model().samples(), withinPercentage(3));
  }

  @Test
  void aSlowerEndToTheDataCountsNoSampleTwiceAndLeavesTheMargin() {
    NoiseLog log = new NoiseLog();
    Bench bench = new Bench(station().intervalSeconds(5), NoiseModel.DEFAULT);
    bench.run(3 * 3600);
    bench.reports.forEach(log);
    PairFit before = Calibration.of(log, NoiseModel.DEFAULT).pairs().get(0);
    for (int minute = 0; minute < 10; minute++) {
      for (int skipped = 0; skipped < 11; skipped++) {
        bench.simulator.next();
      }
      log.accept(bench.step(epoch -> epoch));
    }

    PairFit after = Calibration.of(log, NoiseModel.DEFAULT).pairs().get(0);
    assertThat(after.model().samples()).isCloseTo(before.model().samples(), withinPercentage(6));
    assertThat(after.model().sigma().margin())
        .isCloseTo(before.model().sigma().margin(), withinPercentage(2));
    assertThat(after.survey().correlation().spacingSeconds()).isEqualTo(25);
  }

  @Test
  void aCarrierThatIsFlaggedThroughoutFillsNoMemory() {
    NoiseLog log = new NoiseLog();
    Bench bench = new Bench(station(), NoiseModel.DEFAULT);
    bench.run(3600, epoch -> new Epoch(epoch.time(), epoch.satellites(), true, epoch.smoothing()));
    bench.reports.forEach(log);
    assertThat(log.code.points()).isPositive().isLessThan(Satellite.COUNT);
    assertThatThrownBy(() -> Calibration.of(log, NoiseModel.DEFAULT))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void hoursOfRaisedNoiseOnTheWholeSiteAreLeftOutAndInflateNothing() {
    NoiseLog log = new NoiseLog();
    Bench bench = new Bench(station().systems(List.of(Constellation.GPS)), NoiseModel.DEFAULT);
    bench.run(7 * 3600);
    bench.fault("all:scale=2");
    bench.run(5 * 3600);
    bench.reports.forEach(log);

    PairFit fit = Calibration.of(log, NoiseModel.DEFAULT).pairs().get(0);
    assertThat(fit.omissions()).anyMatch(one -> one.cause() == Omission.Cause.SITE_WIDE);
    assertThat(fit.model().sigma().rms().metersAt(30))
        .isCloseTo(0.4 * NoiseModel.defaultSigmaMeters(30), withinPercentage(12));
  }

  @Test
  void tooLittleDataIsRefusedWithHowMuchIsNeeded() {
    assertThatThrownBy(() -> Bench.calibrate(station(), 1800))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching(
            "too little data.*needs 200.*at least \\d\\.\\d hours.*7 minutes at 1 Hz");
    assertThatThrownBy(() -> Bench.calibrate(station().intervalSeconds(1), 120))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void sevenMinutesAtOneHertzCalibrateTheFastMonitorAlone() {
    Calibration calibration = Bench.calibrate(station().intervalSeconds(1), 420);
    assertThat(calibration.pairs()).isEmpty();
    assertThat(calibration.filters())
        .hasSize(2)
        .allSatisfy(fit -> assertThat(fit.lagOneCorrelation()).isCloseTo(0, within(0.03)));
    assertThat(new CalibrationFindings(calibration, null).document("a test").text())
        .contains("The 200 s curve stays the default");
  }

  @Test
  void theOverboundCoversHeavyTailsDownToItsStatedProbability() {
    Random random = new Random(1);
    double[] zs =
        random
            .doubles(20_000)
            .map(draw -> random.nextGaussian() * (draw < 0.05 ? 2.5 : 0.85))
            .toArray();
    Overbound bound = new Overbound(Arrays.stream(zs), zs.length);
    double margin = bound.margin(0);
    assertThat(bound.tailProbability(margin)).isEqualTo(5.0 / 20_000);
    assertThat(bound.tailProbability(1.2)).isGreaterThan(0.005);
    assertThat(margin).isBetween(1.5, 2.5);
    for (double size = 1.5; 2 * Gaussian.tail(size / margin) > 5.0 / 20_000; size += 0.25) {
      double limit = size;
      assertThat(Arrays.stream(zs).filter(z -> Math.abs(z) > limit).count() / 20_000.0)
          .isLessThanOrEqualTo(2 * Gaussian.tail(size / margin));
    }
  }
}
