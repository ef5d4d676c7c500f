package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.available;
import static dev.sigmawatch.testing.GuidanceClient.type;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.Journals;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The operator's commands on the jar, beside a running daemon. */
class OperatorIT {
  /** The user and group nobody. */
  private static final int OTHER_USER = 65_534;

  @TempDir Path folder;

  @Test
  void anAlarmIsExplainedAfterARestartAndResetWithNoLossOfService() throws IOException {
    try (LiveReceiver receiver = new LiveReceiver(0.5)) {
      Path config =
          Files.writeString(
              folder.resolve("config.yaml"),
              LiveReceiver.QUICK_MONITOR
                  + "state_dir: state\nstations: [{id: ref1, source: '"
                  + receiver.uri()
                  + "'}]");
      String victim;
      try (RunningDaemon daemon = RunningDaemon.start("run", "--config", config)) {
        GuidanceClient client = daemon.connect();
        client.await(available());
        receiver.noisy = true;
        victim = client.await(type("alarm")).get("satellite").asText();
        receiver.noisy = false;
        assertThat(daemon.terminate()).isZero();
      }

      try (RunningDaemon daemon = RunningDaemon.start("run", "--config", config)) {
        Outcome explained = Outcome.ofJar("explain", "--config", config);
        assertThat(explained.out())
            .contains("ref1: alarm on " + victim, "still latched", "The run-up")
            .containsPattern("elevation [\\d.]+ deg, azimuth [\\d.]+ deg, C/N0 [\\d.]+");

        GuidanceClient client = daemon.connect();
        assertThat(client.await(available()).get("alarms").toString()).contains(victim);
        Outcome reset =
            Outcome.ofJar("reset", victim, "--reason", "new <cable>", "--config", config);
        assertThat(reset)
            .isEqualTo(
                new Outcome(0, "ref1: reset " + victim + "\nref1: no alarm is latched\n", ""));
        assertThat(client.until(status -> isOk(status, victim))).allMatch(available());
        assertThat(daemon.log())
            .contains(
                "reset " + victim + " by " + System.getProperty("user.name") + ": new <cable>");
      }
    }
  }

  private static boolean isOk(JsonNode status, String satellite) {
    return status.path("satellites").findParents("id").stream()
        .anyMatch(
            one ->
                one.get("id").asText().equals(satellite) && one.get("state").asText().equals("ok"));
  }

  @Test
  void anotherUserOfTheMachineCanChangeNothing() throws IOException {
    assumeTrue("root".equals(System.getProperty("user.name")), "only root can act as another user");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Path state = folder.resolve("state");
    try (RunningDaemon daemon = RunningDaemon.start("demo", "--state-dir", state)) {
      assertThat(
              Outcome.ofJar("exclude", "G07", "--reason", "notice", "--state-dir", state).status())
          .isZero();

      Outcome.assertRefused(resetAsOtherUser(state), "permission denied; run as the daemon's user");
      daemon.kill();
      Outcome.assertRefused(resetAsOtherUser(state), "permission denied; run as the daemon's user");
    }

    // The socket that the killed daemon left does not stand in the owner's way.
    assertThat(Outcome.ofJar("reset", "G07", "--reason", "over", "--state-dir", state).out())
        .contains("demo: reset G07");
    assertThat(Journals.entries(state, "demo"))
        .filteredOn(JournalEntry.Action.class::isInstance)
        .filteredOn(entry -> !(entry instanceof JournalEntry.ModelChange))
        .extracting("reason")
        .containsExactly("notice", "over");
  }

  private Outcome resetAsOtherUser(Path state) throws IOException {
    List<String> command =
        Outcome.jarCommand("reset", "G07", "--reason", "not mine", "--state-dir", state);
    int jar = command.indexOf("-jar") + 1;
    Path readable =
        Files.copy(
            Path.of(command.get(jar)),
            folder.resolve("sigmawatch.jar"),
            StandardCopyOption.REPLACE_EXISTING);
    command.set(jar, readable.toString());
    command.addAll(
        0,
        List.of(
            Needs.program("setpriv").toString(),
            "--reuid=" + OTHER_USER,
            "--regid=" + OTHER_USER,
            "--clear-groups"));
    return Outcome.ofProgram(command.toArray());
  }
}
