package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.status.Reason;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Slow links and wrong time tags, in the simulated daemon with its default settings. */
class LatenessTest {
  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;

  @BeforeEach
  void start() throws IOException {
    daemon = new SimulatedDaemon(folder, "");
    link = daemon.addStation("ref1", 1);
    daemon.addStation("other", 1);
    daemon.start().runUntilAvailable();
    daemon.run(60);
    daemon.observe(
        status ->
            assertThat(
                    status.station().equals("ref1")
                        || status.report().available()
                        || status.report().reasons().contains(Reason.SHUTTING_DOWN))
                .as("the other station is unharmed")
                .isTrue());
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.4, 2, 4.9})
  void aLinkThatBecomesSlowerForGoodCostsUnderAMinute(double slowerSeconds) {
    link.delay(ScriptedLink.USUAL_DELAY_SECONDS + slowerSeconds);

    assertThat(daemon.secondsUnavailable(60)).isLessThan(36);
    assertThat(daemon.secondsUnavailable(600)).isZero();
    assertThat(daemon.status().delaySeconds())
        .isCloseTo(ScriptedLink.USUAL_DELAY_SECONDS + slowerSeconds, within(0.001));
  }

  @Test
  void aLinkBeyondTheClockOffsetIsNeverAccepted() {
    link.delay(5.1);
    daemon.run(3);

    assertThat(daemon.secondsUnavailable(600)).isEqualTo(600);
    assertThat(daemon.report().reasons()).containsExactly(Reason.LATE_DATA);
  }

  @Test
  void aTagThatStandsStillRenewsNothing() {
    GpsTime frozen = daemon.report().time();
    link.editEpochs(epoch -> new Epoch(frozen, epoch.satellites(), false, epoch.smoothing()));
    daemon.run(2.5);

    assertThat(daemon.secondsUnavailable(60)).isEqualTo(60);
    assertThat(daemon.report().reasons()).contains(Reason.NO_DATA);
    link.shiftTags(0);
    assertThat(daemon.runUntilAvailable()).isLessThan(220);
  }

  @ParameterizedTest
  @ValueSource(ints = {-20, 86_400})
  void tagsThatJumpAwayAreLateUntilTheyComeBack(int seconds) {
    link.shiftTags(seconds);
    daemon.run(2.5);

    assertThat(daemon.secondsUnavailable(300)).isEqualTo(300);
    assertThat(daemon.report().reasons()).contains(Reason.LATE_DATA);
    link.shiftTags(0);
    assertThat(daemon.runUntilAvailable()).isLessThan(220);
  }
}
