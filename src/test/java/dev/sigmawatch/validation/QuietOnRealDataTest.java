package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calibrated on one stretch of a station's data, the monitor is quiet but not blind on another. */
class QuietOnRealDataTest {
  private static final Predicate<Constellation> GPS_OR_GALILEO =
      system -> system == Constellation.GPS || system == Constellation.GALILEO;

  @Test
  void nya1IsQuietAndAvailableThreeDaysLater() {
    Tally tally = Recorded.nya1(127).tally(Recorded.nya1(124).calibrate().model());
    Trials.report(
        "NYA1 124 to 127: %d events, z RMS %.2f, %d samples, %.2f%% available, VPL median %.1f m, 99th percentile %.1f m, error at most %.0f%% of its level",
        tally.events().size(),
        tally.zRms(),
        tally.samples(),
        100 * tally.availability(),
        tally.verticalLevels().quantileMeters(0.5),
        tally.verticalLevels().quantileMeters(0.99),
        100 * tally.worstErrorRatio());
    assertThat(tally.events()).isEmpty();
    assertThat(tally.zRms()).isBetween(0.72, 1.0);
    assertThat(tally.samples()).isGreaterThanOrEqualTo(5800);
    assertThat(tally.availability()).isGreaterThanOrEqualTo(0.99);
    assertThat(tally.exceedances()).isZero();
  }

  /** At GRAS six carriers step by a millisecond, which must be bridged. */
  @Test
  void sixStationsTogetherAreQuietWithoutBeingLoose() {
    List<MonitorEvent> noiseAlarms = new ArrayList<>();
    double[] squaresAndSamples = new double[2];
    for (String station : List.of("NYA1", "GRAS", "GARL", "ESBC", "BELE", "DGAR")) {
      Recorded whole = station.equals("NYA1") ? Recorded.nya1(124) : Recorded.named(station);
      whole = whole.only(satellite -> GPS_OR_GALILEO.test(satellite.constellation()));
      double firstSeconds = station.matches("NYA1|GRAS|GARL") ? 86_400 : 43_200;
      NoiseModel model = whole.until(firstSeconds).calibrate().model();
      Recorded rest = station.equals("NYA1") ? Recorded.nya1(127) : whole.from(firstSeconds);
      Tally tally = new Tally();
      double[] own = new double[3];
      Recorded.replay(model)
          .run(
              rest,
              tally.andThen(
                  report -> {
                    own[2] =
                        Math.max(
                            own[2],
                            report.facts().readings().stream()
                                .filter(one -> one.kind().name().equals("station"))
                                .mapToDouble(Reading::statistic)
                                .sum());
                    for (TestedSample sample : report.samples()) {
                      own[0] += sample.z() * sample.z();
                      own[1]++;
                    }
                  }),
              notice -> {});
      List<MonitorEvent> alarms =
          tally.events().stream().filter(event -> event.type() == MonitorEvent.Type.ALARM).toList();
      Trials.report(
          "%s: z RMS %.2f over %.0f samples, station CUSUM at most %.0f, alarms %s",
          station,
          Math.sqrt(own[0] / own[1]),
          own[1],
          own[2],
          alarms.stream().map(alarm -> alarm.satellite() + " " + alarm.time()).toList());

      assertThat(tally.exceedances()).isZero();
      if (station.equals("GARL")) {
        // At the height of the storm G31's code swings by 5 m at 40 degrees, where 0.7 m is usual.
        assertThat(alarms)
            .extracting(alarm -> alarm.satellite() + " " + alarm.time())
            .containsExactly("G31 2003-10-29 20:43:00 GPS");
      } else {
        noiseAlarms.addAll(alarms);
      }
      squaresAndSamples[0] += own[0];
      squaresAndSamples[1] += own[1];
    }
    double pooled = Math.sqrt(squaresAndSamples[0] / squaresAndSamples[1]);
    Trials.report("six stations: pooled z RMS %.3f", pooled);
    assertThat(noiseAlarms).hasSizeLessThanOrEqualTo(2);
    assertThat(pooled).isGreaterThanOrEqualTo(0.78);
  }

  @Test
  void smoothedCodeThatNothingDeclaresIsNotAssured() {
    Recorded galb = Recorded.named("GALB");
    Tally tally = galb.from(86_400).tally(galb.until(86_400).calibrate().model());
    assertThat(tally.last().facts().modelCalibrated()).isTrue();
    assertThat(tally.last().integrity()).isEqualTo(Assurance.UNCALIBRATED);
  }

  /**
   * The data behind the alarms that these runs raise:
   *
   * <ul>
   *   <li>ESBC's C11, C12 and C14 have BeiDou-2's code bias, which half a day is too short to fit.
   *   <li>ESBC's G05, G29 and C33 err by 1 to 1.7 m for up to 40 minutes, where 0.4 m is usual. It
   *       looks like multipath that the other half did not meet.
   *   <li>BELE's G31 errs by metres during dips of 6 dB, and E31 by 11 to 15 m just after it rises.
   *   <li>BELE's E03 has a real fault: its C/N0 falls by 16 dB, and its code errs by 6 to 9 m.
   *   <li>R11 has a real fault: its range is 41 m off at both BELE and DGAR.
   * </ul>
   */
  @ParameterizedTest
  @ValueSource(strings = {"ESBC", "BELE", "DGAR", "u-blox"})
  void halfARecordingCalibratesTheOtherHalf(String station) {
    Recorded whole = Recorded.named(station);
    for (int half = 0; half < 2; half++) {
      NoiseModel model = whole.half(half).calibrate().model();
      Tally tally = whole.half(1 - half).tally(model);
      List<MonitorEvent> alarms =
          tally.events().stream().filter(event -> event.type() == MonitorEvent.Type.ALARM).toList();
      Trials.report(
          "%s calibrated on half %d: z RMS %.2f on GPS and Galileo, %.2f on the others; alarms %s",
          station,
          half + 1,
          zRms(tally, GPS_OR_GALILEO),
          zRms(tally, GPS_OR_GALILEO.negate()),
          alarms.stream().map(alarm -> alarm.satellite() + " " + alarm.time()).toList());
      assertThat(alarms).allMatch(alarm -> alarm.satellite() != null);
      assertThat(alarms)
          .filteredOn(alarm -> GPS_OR_GALILEO.test(alarm.satellite().constellation()))
          .hasSizeLessThanOrEqualTo(2);
      assertThat(zRms(tally, GPS_OR_GALILEO)).isGreaterThanOrEqualTo(0.6);
      assertThat(tally.exceedances()).isZero();
    }
  }

  private static double zRms(Tally tally, Predicate<Constellation> systems) {
    List<Tally.PairFigures> pairs =
        tally.pairs().stream().filter(pair -> systems.test(pair.key().constellation())).toList();
    return Math.sqrt(
        pairs.stream().mapToDouble(pair -> pair.samples() * pair.zRms() * pair.zRms()).sum()
            / pairs.stream().mapToLong(Tally.PairFigures::samples).sum());
  }
}
