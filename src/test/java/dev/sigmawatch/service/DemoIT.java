package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.available;
import static dev.sigmawatch.testing.GuidanceClient.type;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @Test
  void watchShowsLevelsThenAnAlarmThenLevelsWithoutThatSatellite(@TempDir Path folder)
      throws Exception {
    Path screen = folder.resolve("watch");
    try (RunningDaemon demo = RunningDaemon.start("demo")) {
      String address = "127.0.0.1:" + demo.guidancePort();
      demo.awaitLog("sigmawatch watch " + address);
      GuidanceClient client = demo.connect();
      Process watch =
          new ProcessBuilder(Outcome.jarCommand("watch", address))
              .redirectErrorStream(true)
              .redirectOutput(screen.toFile())
              .start();
      try {
        JsonNode first = client.await(available());
        assertThat(first.get("mode").asText()).isEqualTo("simulated");
        assertThat(first.get("integrity").asText()).isEqualTo("assured");
        JsonNode alarm = client.await(type("alarm"));
        String victim = alarm.get("satellite").asText();
        await()
            .atMost(RunningDaemon.PATIENCE)
            .until(() -> Files.readString(screen).matches("(?s).*ALARM.* using [^\n]*\n.*"));

        String[] halves = Files.readString(screen).split("ALARM +" + victim, 2);
        assertThat(halves[0]).containsPattern("available +VPL \\d");
        // The gate withholds it in the last epochs before its alarm.
        assertThat(using(halves[0])).anyMatch(line -> line.contains(victim));
        assertThat(halves[1]).containsPattern("demo/rwy27 available +VPL \\d");
        assertThat(halves[1]).containsPattern("available +VPL \\d.*alarms: " + victim);
        assertThat(using(halves[1])).isNotEmpty().noneMatch(line -> line.contains(victim));
        assertThat(demo.get("/").status()).isEqualTo(200);
        assertThat(halves[1]).contains("sigmawatch explain " + victim + " --station demo");
        assertExplainedAndLeavesNothing(demo, victim);
      } finally {
        watch.destroyForcibly();
      }
    }
  }

  private static List<String> using(String screen) {
    return screen.lines().filter(line -> line.contains(" using ")).toList();
  }

  private static void assertExplainedAndLeavesNothing(RunningDaemon demo, String victim) {
    Path state =
        Path.of(
            demo.log()
                .split("sigmawatch explain --state-dir ", 2)[1]
                .lines()
                .findFirst()
                .orElseThrow());
    await()
        .atMost(RunningDaemon.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(Outcome.ofCommand("explain", "--state-dir", state).out())
                    .contains("demo: alarm on " + victim, "code noise on one satellite"));
    assertThat(demo.terminate()).isZero();
    assertThat(state).doesNotExist();
  }
}
