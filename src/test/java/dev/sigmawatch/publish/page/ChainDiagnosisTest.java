package dev.sigmawatch.publish.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StationStatus.LinkStatus;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.publish.page.Stage.Health;
import dev.sigmawatch.publish.page.StationView.Traffic;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChainDiagnosisTest {
  private static final Traffic FRAMES = new Traffic(true, false, false);
  private static final Traffic SILENCE = new Traffic(false, false, false);

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NO_SMOOTHED_SIGMA") // An approach's alone.
  void everyReasonMarksOneStage(Reason reason) {
    assertThat(stages(reason, true, FRAMES))
        .filteredOn(stage -> stage.health() == Health.BAD || stage.health() == Health.WARN)
        .hasSize(1);
  }

  @Test
  void withoutDataTheFirstBrokenStageIsBlamedAndNoneBehindItIsGood() {
    assertBrokenAt(0, stages(Reason.NO_DATA, false, SILENCE));
    assertBrokenAt(0, stages(Reason.NO_DATA, false, FRAMES));
    assertBrokenAt(0, stages(Reason.NO_DATA, true, SILENCE));
    assertBrokenAt(1, stages(Reason.NO_DATA, true, new Traffic(false, false, true)));
    assertBrokenAt(2, stages(Reason.NO_DATA, true, FRAMES));
  }

  @Test
  void thePageGivesTheMonitorsOwnCause() {
    StationStatus status = new Statuses("a").withoutSatellites();
    StationView view = new StationView(status, FRAMES, null, status.arrivedNanos());
    assertThat(view.verdict().causes().get(0).line())
        .startsWith(
            "too_few_satellites: the epochs hold no satellites. Check the antenna and its cable");
  }

  private static void assertBrokenAt(int index, List<Stage> stages) {
    for (int i = 0; i < stages.size(); i++) {
      Health expected = i < index ? Health.GOOD : i == index ? Health.BAD : Health.IDLE;
      assertThat(stages.get(i).health()).as(stages.get(i).name()).isEqualTo(expected);
    }
  }

  private static List<Stage> stages(Reason reason, boolean connected, Traffic traffic) {
    StationStatus base = new Statuses("a").next();
    StationStatus status =
        new StationStatus(
            base.station(),
            base.report().withdrawn(reason),
            base.mode(),
            base.arrivedNanos(),
            base.expiresNanos(),
            null,
            new LinkStatus("tcp://127.0.0.1:2101", connected, "refused", 0),
            base.frames(),
            Double.NaN,
            null,
            null,
            null,
            null);
    return new ChainDiagnosis(new StationView(status, traffic, null, System.nanoTime())).stages(0);
  }
}
