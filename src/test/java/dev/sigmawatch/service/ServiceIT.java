package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.available;
import static dev.sigmawatch.testing.GuidanceClient.reason;
import static dev.sigmawatch.testing.GuidanceClient.type;
import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar as an unattended service, fed a simulated recording. */
class ServiceIT {
  private static final String MODEL =
      """
      model_version: 1
      pairs:
        - constellation: GPS
          signals: 1C+2W
          margin: 1
          rms_m: {0: %s, 90: %<s}
          unseen_factor: 1
          samples: 5000
          tail_probability: 0.001
      complete: true
      """;

  @TempDir Path folder;
  private Playback playback;
  private RunningDaemon daemon;
  private GuidanceClient client;

  @BeforeEach
  void prepare() throws IOException {
    playback = new Playback(folder);
  }

  @AfterEach
  void stop() throws IOException {
    if (daemon != null) {
      daemon.close();
    }
    playback.close();
  }

  private void start(Map<String, String> environment, List<String> command) throws IOException {
    daemon = RunningDaemon.start(environment, command);
    client = daemon.connect();
    playback.accept();
  }

  /** Sends epochs and returns the status of the last. */
  private JsonNode play(int epochs) {
    double last = playback.send(epochs);
    return client.await(type("status").and(line -> line.get("gps_tow_s").asDouble() == last));
  }

  private JsonNode playUntil(Predicate<JsonNode> wanted) {
    return await()
        .atMost(RunningDaemon.PATIENCE)
        .pollInterval(Duration.ofMillis(300))
        .until(() -> play(1), wanted);
  }

  private String raiseAlarm() {
    String victim = playback.fail();
    assertThat(play(1).get("alarms").toString()).contains(victim);
    return victim;
  }

  private void replace(Path file, byte[] content) throws IOException {
    Files.move(Files.write(folder.resolve("next"), content), file, StandardCopyOption.ATOMIC_MOVE);
  }

  @Test
  void tellsSystemdAndItsClientsAndRefusesARival() throws Exception {
    Path socket = folder.resolve("notify");
    Path heard = folder.resolve("heard");
    Process systemd =
        new ProcessBuilder(Needs.program("socat").toString(), "-u", "UNIX-RECV:" + socket, "-")
            .redirectOutput(heard.toFile())
            .start();
    try {
      await().atMost(RunningDaemon.PATIENCE).until(() -> Files.exists(socket));
      List<String> command = playback.command("");
      start(Map.of("NOTIFY_SOCKET", socket.toString(), "WATCHDOG_USEC", "600000"), command);
      // No data has come: the watchdog follows the processing loop and not the input.
      await()
          .atMost(RunningDaemon.PATIENCE)
          .until(() -> Files.readString(heard).startsWith("READY=1" + "WATCHDOG=1".repeat(3)));

      assertRefused(Outcome.ofProgram(command.toArray()), "another sigmawatch is using");
      assertRefused(
          Outcome.ofJar("demo", "--guidance", "0", "--http", daemon.httpPort()),
          "cannot listen on 127.0.0.1:" + daemon.httpPort());

      assertThatObject(play(5)).matches(available());
      String victim = raiseAlarm();
      assertThat(daemon.terminate()).isZero();
      assertThat(client.untilEnd()).last().matches(reason("shutting_down"));
      await()
          .atMost(RunningDaemon.PATIENCE)
          .until(() -> Files.readString(heard).contains("STOPPING=1"));
      assertThat(daemon.log()).containsOnlyOnce("ref1: alarm on " + victim).endsWith("stopped\n");
      daemon.close();

      start(Map.of(), command);
      JsonNode restarted = play(1);
      assertThatObject(restarted).matches(reason("warming_up"));
      assertThat(restarted.get("alarms").toString()).contains(victim);
    } finally {
      systemd.destroy();
    }
  }

  @Test
  void aChangedModelIsTakenUpAndABadOneRefusedWithNoLatchLost() throws Exception {
    Path model = Files.writeString(folder.resolve("model.yaml"), MODEL.formatted(3));
    start(Map.of(), playback.command("", "--model", model));
    assertThatObject(play(5)).matches(gpsSigma(3));
    String victim = raiseAlarm();

    replace(model, MODEL.formatted(3.5).getBytes());
    assertThat(playUntil(gpsSigma(3.5)).get("alarms").toString()).contains(victim);

    replace(model, MODEL.formatted(9).replace("complete: true", "").getBytes());
    daemon.awaitLog("the old one stays");
    assertThatObject(play(3)).matches(gpsSigma(3.5));

    Files.writeString(model, MODEL.formatted(4));
    daemon.signal("HUP");
    assertThat(playUntil(gpsSigma(4)).get("alarms").toString()).contains(victim);
  }

  private static Predicate<JsonNode> gpsSigma(double meters) {
    return status ->
        status.get("satellites").findParents("id").stream()
            .anyMatch(
                satellite ->
                    satellite.get("model").asText().equals("calibrated")
                        && satellite.get("sigma_nominal_m").asDouble() == meters);
  }

  private byte[] encoded(List<Ephemeris> orbits) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    RtcmEncoder encoder = new RtcmEncoder(0, 7);
    orbits.forEach(orbit -> bytes.writeBytes(encoder.ephemeris(orbit, playback.simulator.time())));
    return bytes.toByteArray();
  }

  private static Predicate<JsonNode> withoutOrbit(int satellites) {
    return status ->
        status.get("satellites").findValuesAsText("state").stream()
                .filter("no_orbit"::equals)
                .count()
            == satellites;
  }

  @Test
  void orbitsComeFromAReplacedFileAndAStreamAndTheCaptureReplaysToTheSameAlarms() throws Exception {
    playback.stream.withoutOrbits();
    List<Ephemeris> orbits = playback.simulator.ephemerides();
    Path nav = Files.write(folder.resolve("nav"), encoded(orbits.subList(0, 2)));
    try (ScriptedCaster second = new ScriptedCaster()) {
      String yaml = "recording: {enabled: true}\nephemeris: ['" + second.uri() + "']\n";
      start(Map.of(), playback.command(yaml, "--nav", nav));
      assertThatObject(play(5)).matches(reason("no_orbits"));

      replace(nav, encoded(orbits.subList(0, 20)));
      playUntil(withoutOrbit(orbits.size() - 20));
      second.accept().answer(ScriptedCaster.ICY).send(encoded(orbits.subList(20, orbits.size())));
      playUntil(withoutOrbit(0));
      for (int i = 0; i < 3; i++) {
        play(40);
        raiseAlarm();
      }
      play(200);
      assertThat(daemon.terminate()).isZero();
    }
    client.untilEnd();

    Outcome replay =
        Outcome.ofJar(
            "replay",
            "--json",
            "--config",
            playback.config(),
            playback.stateDir().resolve("capture/ref1"));
    assertThat(events(replay.out().lines().toList()))
        .as(replay.err())
        .hasSizeGreaterThan(3)
        .isEqualTo(events(client.text()));
  }

  /** Alarms and clears, from the time to the threshold. */
  private static List<String> events(List<String> lines) {
    return lines.stream()
        .filter(
            line ->
                line.startsWith("{\"type\":\"alarm\"") || line.startsWith("{\"type\":\"clear\""))
        .map(line -> line.substring(line.indexOf("\"gps_week\""), line.indexOf(",\"crc\"")))
        .toList();
  }

  /** A file size limit of zero fails every write as a full disk does, and needs no privilege. */
  @Test
  void aFullDiskIsReportedHoldsNoAlarmBackAndIsCaughtUpWith() throws Exception {
    Path prlimit = Needs.program("prlimit");
    // The log goes through a pipe, which the limit does not touch.
    List<String> command = new ArrayList<>(List.of("bash", "-c", "exec \"$@\" 2> >(cat)", "-"));
    command.addAll(playback.command(""));
    start(Map.of(), command);
    Predicate<JsonNode> saved = status -> status.get("state_saved").asBoolean();
    play(5);
    playUntil(saved.and(available()));

    Outcome.ofProgram(prlimit, "--pid", daemon.pid(), "--fsize=0:");
    String victim = raiseAlarm();
    assertThatObject(play(1)).matches(available()).matches(saved.negate());
    assertThat(daemon.get("/healthz").status()).isEqualTo(503);
    assertThat(daemon.get("/metrics").body()).contains("state_saved{station=\"ref1\"} 0.0");
    daemon.awaitLog("cannot write");

    Outcome.ofProgram(prlimit, "--pid", daemon.pid(), "--fsize=unlimited:");
    client.await(type("status").and(saved));
    daemon.close();
    daemon = RunningDaemon.start(Map.of(), command);
    assertThat(daemon.connect().await(type("status")).get("alarms").toString()).contains(victim);
  }

  @Test
  void aFastRecordingIsSlowedAndNoEpochIsLostOrLate() throws Exception {
    start(Map.of(), playback.command(""));
    play(1500);

    assertThat(client.lines()).noneMatch(reason("late_data"));
    assertThat(
            client.lines().stream()
                .filter(line -> line.hasNonNull("gps_tow_s"))
                .map(line -> line.get("gps_tow_s"))
                .distinct())
        .hasSize(1500);
  }
}
