package dev.sigmawatch.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.Statuses;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutageRecorderTest {
  private static final long DAY = 86_400_000;

  private final OutageRecorder recorder = new OutageRecorder();
  private final StationReport good = new Statuses("ref1").next().report();

  @Test
  void aReportCountsOnlyUntilItExpires() {
    recorder.add(good, 0, 2500);
    recorder.add(good, 1000, 2500);
    recorder.add(good.withdrawn(Reason.LATE_DATA), 6000, 2500);
    recorder.add(good, 7000, 2500);
    ServiceFigures figures = recorder.take(8000).figures(0, DAY).get(0);

    assertThat(figures.outages())
        .containsExactly(
            new ServiceFigures.Outage(3500, 7000, List.of("no_data", "late_data"), true));
    assertThat(figures.totals().causes())
        .containsExactly(
            new Totals.Cause("no_data", 1, 2500), new Totals.Cause("late_data", 0, 1000));
    assertThat(figures.totals().continuityRisk()).isEqualTo(15 / 4.5);
  }

  /** Every 70 s, for 100 days, 7 s are lost. */
  @Test
  void aFlappingStationKeepsExactTotalsInBoundedSpace() {
    for (long millis = 0; millis < 100 * DAY; millis += 70_000) {
      recorder.add(good, millis, 63_000);
    }
    History history = recorder.take(100 * DAY);
    assertThat(history.spans().get(History.STATION))
        .hasSizeLessThanOrEqualTo(ServiceHistory.MAX_SPANS);

    ServiceFigures firstWeeks = history.figures(7 * DAY, 35 * DAY).get(0);
    assertThat(firstWeeks.totals().millis()).isEqualTo(28 * DAY);
    assertThat(firstWeeks.totals().availability()).isEqualTo(0.9);
    assertThat(firstWeeks.totals().unforeseenLosses()).isEqualTo(28 * DAY / 70_000);
    assertThat(firstWeeks.outages().size() + firstWeeks.unlisted().outages())
        .isEqualTo(firstWeeks.totals().outages());

    ServiceFigures sevenHours = history.figures(70 * DAY, 70 * DAY + 7 * 3_600_000).get(0);
    assertThat(sevenHours.totals().outages()).isEqualTo(360);
    ServiceFigures widened = history.figures(7 * DAY + 1000_000, 7 * DAY + 2000_000).get(0);
    assertThat(widened.fromMillis()).isEqualTo(7 * DAY);
    assertThat(widened.totals().millis()).isEqualTo(widened.toMillis() - widened.fromMillis());
  }
}
