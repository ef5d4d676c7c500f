package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.testing.SimulatedClock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatusLogTest {
  private final List<String> lines = new ArrayList<>();
  private final Statuses epochs = new Statuses("ref1");
  private final SimulatedClock clock = new SimulatedClock();
  private final StatusLog log =
      new StatusLog(notice -> lines.add(notice.text()), notice -> {}, clock, null);

  private void second(Reason reason) {
    clock.advanceSeconds(1);
    StationStatus next = epochs.next();
    log.onStatus(
        reason == null
            ? next
            : new StationStatus(
                "ref1",
                next.report().withdrawn(reason),
                next.mode(),
                0,
                0,
                null,
                next.link(),
                next.frames(),
                Double.NaN,
                null,
                null,
                null,
                null));
  }

  @Test
  void tellsEachChangeOnceWithItsRemedy() {
    log.onStatus(epochs.beforeData());
    second(null);
    epochs.alarm("G07");
    second(null);
    second(Reason.NO_DATA);
    second(Reason.NO_DATA);

    assertThat(lines).hasSize(3);
    assertThat(lines.get(0)).startsWith("available: VPL");
    assertThat(lines.get(1)).startsWith("alarm on G07").contains("sigmawatch reset");
    assertThat(lines.get(2)).contains("no_data", Reason.NO_DATA.remedy());
  }

  @Test
  void givesTheMonitorsOwnCause() {
    log.onStatus(epochs.withoutSatellites());
    assertThat(lines)
        .singleElement()
        .asString()
        .contains("the epochs hold no satellites. Check the antenna");
  }

  @Test
  void namesEveryRestoredLatch() {
    StationReport none = epochs.beforeData().report();
    List<DetectorKey> latches =
        List.of(
            new DetectorKey("smoothed_station", null),
            new DetectorKey("variance", Satellite.parse("G07")),
            new DetectorKey("smoothed", Satellite.parse("G09")));

    log.onStart(
        new StationReport(
            null,
            none.reasons(),
            none.claim(),
            null,
            List.of(),
            latches,
            List.of(),
            List.of(),
            none.facts(),
            List.of()));

    assertThat(lines)
        .containsExactly(
            "still in alarm from before: [G07]",
            "still out of the approaches from before: [G09] and the station");
  }

  @Test
  void wordsAQuietAlarmAsSecondsOfDeadData() {
    StationReport next = epochs.next().report();
    MonitorEvent alarm =
        new MonitorEvent(
            MonitorEvent.Type.ALARM, next.time(), Satellite.parse("G07"), "quiet", 301, 300);
    StationReport report =
        new StationReport(
            next.time(),
            next.reasons(),
            next.claim(),
            next.levels(),
            List.of(),
            List.of(alarm.key()),
            List.of(alarm),
            List.of(),
            next.facts(),
            List.of());

    log.onStatus(StationStatus.replayed("ref1", report));

    assertThat(lines.get(0))
        .contains(
            "quiet monitor, 301 s of dead data against a limit of 300 s", "Check the receiver")
        .doesNotContain("multipath");
  }

  @ParameterizedTest
  @ValueSource(ints = {15, 30})
  void aHealthySlowStreamIsNotBlamedAsItBegins(int intervalSeconds, @TempDir Path folder)
      throws IOException {
    try (SimulatedDaemon daemon = new SimulatedDaemon(folder, "")) {
      daemon.addStation("ref1", intervalSeconds);
      daemon.start().runUntilAvailable();

      assertThat(daemon.log)
          .anyMatch(line -> line.contains("warming_up"))
          .noneMatch(line -> line.contains("no_data"));
    }
  }

  @Test
  void aLinkThatStaysSilentIsBlamedOnceNoStreamCouldBeThatSlow() {
    log.onStatus(epochs.beforeData());
    clock.advanceSeconds(31);
    log.onStatus(epochs.beforeData());
    assertThat(lines).isEmpty();

    clock.advanceSeconds(10);
    log.onStatus(epochs.beforeData());
    assertThat(lines).singleElement().asString().contains("no_data");
  }

  @Test
  void aFlappingStateGetsALineAMinuteAndEndsOnTheTruth() {
    for (int i = 0; i < 3600; i++) {
      second(i % 2 == 0 ? Reason.ALERT_LIMIT : null);
    }
    for (int i = 0; i < 61; i++) {
      second(Reason.NO_ORBITS);
    }

    assertThat(lines).hasSizeBetween(60, 74).anyMatch(line -> line.contains("not logged"));
    assertThat(lines.get(lines.size() - 1)).contains("no_orbits");
  }
}
