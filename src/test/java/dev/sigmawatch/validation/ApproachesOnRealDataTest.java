package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.replay.ApproachTally;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.replay.Tally;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Approaches at real stations, on days that their models have not seen. */
class ApproachesOnRealDataTest {
  private static final List<Approach> APPROACHES =
      List.of(
          Approach.standard("plain", 270),
          new Approach("spare", 270, 3, 10, 40, AirborneNoise.STANDARD, 0, 1, 150));

  private final List<List<ApproachReport>> epochs = new ArrayList<>();

  private Tally run(Recorded calibration, Recorded test) {
    Replay replay =
        new Replay(
            MonitorSettings.DEFAULTS,
            IntegritySettings.DEFAULTS,
            calibration.calibrate().model(),
            null,
            APPROACHES);
    Tally tally = new Tally();
    replay.runWithTrueErrors(
        List.of(),
        replay.baseline(test),
        test,
        epoch -> {
          tally.add(epoch);
          epochs.add(epoch.report().approaches());
        },
        notice -> {});
    assertThat(tally.approaches()).hasSize(2).allMatch(one -> one.exceedances() == 0);
    return tally;
  }

  private static long smoothedAlarms(Tally tally) {
    return tally.events().stream().filter(event -> event.key().bearsOnApproachesOnly()).count();
  }

  @Test
  void nya1FliesCategoryOneAndASpareSatelliteForeseesItsSlips() {
    Tally tally = run(Recorded.nya1(124), Recorded.nya1(127));
    ApproachTally plain = tally.approaches().get(0);
    int forecasts = 0;
    int broken = 0;
    int brokenPlain = 0;
    for (int now = 0; now < epochs.size(); now++) {
      boolean lost =
          epochs.subList(now, Math.min(epochs.size(), now + 6)).stream()
              .anyMatch(later -> !later.get(0).available());
      brokenPlain += lost && epochs.get(now).get(0).availableAhead() ? 1 : 0;
      forecasts += epochs.get(now).get(1).availableAhead() ? 1 : 0;
      broken += lost && epochs.get(now).get(1).availableAhead() ? 1 : 0;
    }
    Trials.report(
        "NYA1: approach available %.1f%%, median VPL %.2f m; %.2f%% of the forecasts broken, %.2f%% of those with a spare",
        100 * plain.availability(),
        plain.verticalLevels().quantileMeters(0.5),
        100 * plain.brokenShare(),
        100.0 * broken / forecasts);
    assertThat(plain.availability()).isGreaterThanOrEqualTo(0.92);
    assertThat(plain.verticalLevels().quantileMeters(0.5)).isLessThanOrEqualTo(7.5);
    assertThat(plain.brokenForecasts()).isEqualTo(brokenPlain);
    assertThat(plain.brokenShare()).isLessThan(0.003);
    assertThat((double) broken / forecasts).isLessThan(0.02);
    assertThat(smoothedAlarms(tally)).isZero();
  }

  /** Half a day leaves much of ESBC's sky unseen, with a reflector at an azimuth of 200°. */
  @Test
  void aReflectorThatCalibrationNeverSawAlarmsOnSmoothedCodeOnlyIfOnRawCodeToo() {
    Recorded day = Recorded.named("ESBC");
    Tally tally = run(day.half(1), day.half(0));
    List<MonitorEvent> alarms =
        tally.events().stream().filter(event -> event.type() == MonitorEvent.Type.ALARM).toList();
    assertThat(alarms.stream().filter(event -> event.key().bearsOnApproachesOnly()))
        .hasSizeLessThanOrEqualTo(1)
        .allMatch(
            smoothed ->
                alarms.stream()
                    .anyMatch(
                        raw ->
                            raw.key().equals(new DetectorKey("variance", smoothed.satellite()))));
    assertThat(tally.approaches().get(0).availability()).isGreaterThan(0.99);
  }

  @Test
  void grasAndGarlAreQuiet() {
    long alarms = 0;
    for (String station : List.of("GRAS", "GARL")) {
      Recorded days = Recorded.named(station);
      alarms += smoothedAlarms(run(days.until(86_400), days.from(86_400)));
    }
    Trials.report("GRAS and GARL: %d events of the smoothed monitors in four days", alarms);
    assertThat(alarms).isLessThanOrEqualTo(2);
  }
}
