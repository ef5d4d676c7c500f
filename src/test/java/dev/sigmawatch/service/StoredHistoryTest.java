package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.history.History;
import dev.sigmawatch.history.ServiceFigures;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The daemon's history through wrong clocks, failing disks and changed configurations. */
class StoredHistoryTest {
  @TempDir Path folder;
  private SimulatedDaemon daemon;

  private void create(String... approaches) throws IOException {
    String list =
        Stream.of(approaches)
            .map(id -> "{id: " + id + ", heading_deg: 90}")
            .collect(Collectors.joining(", "));
    daemon =
        new SimulatedDaemon(
            folder, "monitor: {sample_period_s: 4, station: off}\napproaches: [" + list + "]");
  }

  private void runFor(double seconds) throws IOException {
    create();
    daemon.addStation("ref1", 2);
    daemon.start().run(seconds);
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  private List<ServiceFigures> figures() {
    return daemon
        .service()
        .storedState()
        .histories()
        .read("ref1")
        .figures(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private double downSeconds() {
    return figures().get(0).totals().causes().stream()
        .filter(cause -> cause.reason().equals("daemon_down"))
        .mapToDouble(cause -> cause.millis() / 1e3)
        .sum();
  }

  private void assertEndsNow(double seconds) {
    ServiceFigures station = figures().get(0);
    assertThat(GpsTime.ofUtc(daemon.clock.now()).secondsSince(History.time(station.toMillis())))
        .isBetween(0.0, 10.0);
    assertThat(station.totals().millis() / 1e3).isBetween(seconds - 10, seconds);
  }

  private Path file() {
    return daemon.stateDir().resolve("stations/ref1/history.bin");
  }

  @Test
  void aSteadyStationIsKeptByTheMarkAlone() throws IOException {
    runFor(100);
    byte[] written = Files.readAllBytes(file());
    daemon.run(100);
    assertThat(file()).hasBinaryContent(written);
    daemon.kill();
    daemon.run(300);
    daemon.start().run(100);
    assertThat(downSeconds()).isBetween(300.0, 310.0);
    assertThat(figures().get(0).totals().unforeseenLosses()).isEqualTo(1);
    assertEndsNow(600);
  }

  @ParameterizedTest
  @ValueSource(ints = {-19_000, -1, 1, 900})
  void aClockThatIsWrongAtTheStartLeavesTheTrueDowntime(int days) throws IOException {
    runFor(100);
    daemon.clock.step(Duration.ofDays(days));
    daemon.restart(300).run(50);
    daemon.restart(100).run(50);
    daemon.clock.step(Duration.ofDays(-days));
    daemon.restart(0).run(200);
    assertThat(downSeconds()).isCloseTo(400, within(0.1));
    assertEndsNow(800);
  }

  @ParameterizedTest
  @ValueSource(ints = {-3600, 3600})
  void aClockThatStepsAndComesBackAddsNoTime(int seconds) throws IOException {
    runFor(100);
    daemon.clock.step(Duration.ofSeconds(seconds));
    daemon.run(100);
    daemon.clock.step(Duration.ofSeconds(-seconds));
    daemon.run(100);
    assertThat(downSeconds()).isZero();
    assertEndsNow(300);
  }

  @Test
  void aFullDiskIsReportedAndLosesNothingOnceItIsFree() throws IOException {
    runFor(100);
    Path obstacle = Files.createDirectory(file().resolveSibling("history.bin.new"));
    daemon.restart(50).run(200);
    assertThat(daemon.service().storedState().histories().isSaved()).isFalse();
    assertThat(daemon.log)
        .filteredOn(line -> line.contains("the history waits in memory"))
        .hasSize(1);
    assertThat(downSeconds()).isCloseTo(250, within(0.1));

    Files.delete(obstacle);
    daemon.run(20);
    assertThat(daemon.service().storedState().histories().isSaved()).isTrue();
    assertThat(downSeconds()).isCloseTo(50, within(0.1));
    assertEndsNow(370);
  }

  @Test
  void aDamagedFileIsSetAsideAndLostMarksCountAsDowntime() throws IOException {
    runFor(200);
    daemon.stop();
    Files.writeString(daemon.stateDir().resolve("alive.bin"), "rubbish");
    daemon.start().run(100);
    assertThat(downSeconds()).isBetween(100.0, 200.0);

    daemon.stop();
    Files.write(file(), Arrays.copyOf(Files.readAllBytes(file()), 60));
    Outcome.assertRefused(
        Outcome.ofCommand("history", "--state-dir", daemon.stateDir()), "history.bin is damaged");
    daemon.start().run(100);
    assertThat(file().resolveSibling("history.bin.damaged")).exists();
    assertEndsNow(100);
  }

  @Test
  void anApproachCountsOnlyWhileItIsConfigured() throws IOException {
    String[][] runs = {{"a"}, {"station"}, {"a"}};
    for (int run = 0; run < runs.length; run++) {
      create(runs[run]);
      daemon.clock.step(Duration.ofSeconds(200L * run));
      daemon.addStation("ref1", 2);
      daemon.start().run(101.5);
      if (run < 2) {
        daemon.stop();
      }
    }
    assertThat(figures())
        .map(one -> one.service() + " " + one.totals().millis() / 1000)
        .containsExactly("station 501", "a 301", "approach:station 200");
  }

  @Test
  void theCommandCutsThePeriodAndCountsAStoppedDaemonAsDown() throws IOException {
    runFor(120);
    daemon.stop();
    Instant end = daemon.clock.now();
    Path report = folder.resolve("history.html");
    Outcome text =
        Outcome.ofCommand(
            "history",
            "--state-dir",
            daemon.stateDir(),
            "--from",
            end.minusSeconds(60),
            "--to",
            end.plusSeconds(180),
            "--report",
            report);
    assertThat(text.out())
        .startsWith("Station ref1 was available for 25.000% of the time, with 1 outage.")
        .contains(
            "daemon_down", "2.5e-01", "No daemon has recorded ref1 since 2025-01-06 00:02:00 GPS");
    assertThat(report).content().contains("25.000%");

    JsonNode outage =
        new ObjectMapper()
            .readTree(
                Outcome.ofCommand(
                        "history",
                        "--state-dir",
                        daemon.stateDir(),
                        "--from",
                        "2h",
                        "--to",
                        "90m",
                        "--json")
                    .out());
    assertThat(outage.get("service").asText()).isEqualTo("station");
    assertThat(outage.get("duration_s").asDouble()).isEqualTo(1800);
    assertThat(outage.get("reasons")).map(JsonNode::asText).containsExactly("daemon_down");

    Outcome.assertRefused(
        Outcome.ofCommand("history", "--state-dir", daemon.stateDir(), "--to", "2001-01-01"),
        "covers only");
    Outcome.assertRefused(
        Outcome.ofCommand(
            "history", "--state-dir", daemon.stateDir(), "--from", "1h", "--to", "2h"),
        "must be before --to");
  }
}
