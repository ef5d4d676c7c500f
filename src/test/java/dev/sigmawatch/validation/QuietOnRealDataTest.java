package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.Tally;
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
