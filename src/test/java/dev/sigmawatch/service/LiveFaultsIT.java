package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.available;
import static dev.sigmawatch.testing.GuidanceClient.reason;
import static dev.sigmawatch.testing.GuidanceClient.type;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar in live mode, with links, receivers, clocks and clients that misbehave. */
class LiveFaultsIT {

  @TempDir Path folder;
  private final Map<String, LiveReceiver> receivers = new LinkedHashMap<>();
  private final ExecutorService scripts = Executors.newCachedThreadPool();
  private RunningDaemon daemon;

  /** One station's lines, from a client of its own. */
  private record View(String station, GuidanceClient client) {
    List<JsonNode> until(Predicate<JsonNode> wanted) {
      Predicate<JsonNode> own = type("status").and(line -> of(line).equals(station));
      return client.until(own.and(wanted)).stream().filter(own).toList();
    }
  }

  private interface Script {
    void play(LiveReceiver receiver, View view) throws Exception;
  }

  @AfterEach
  void stop() throws IOException {
    scripts.shutdownNow();
    if (daemon != null) {
      daemon.close();
    }
    for (LiveReceiver receiver : receivers.values()) {
      receiver.close();
    }
  }

  private static String of(JsonNode line) {
    return line.path("station").asText();
  }

  private void start(Map<String, String> environment) throws IOException {
    StringBuilder yaml = new StringBuilder(LiveReceiver.QUICK_MONITOR + "stations:\n");
    receivers.forEach(
        (id, receiver) -> yaml.append("  - {id: " + id + ", source: '" + receiver.uri() + "'}\n"));
    Path config = Files.writeString(folder.resolve("config.yaml"), yaml);
    daemon =
        RunningDaemon.start(
            environment, Outcome.jarCommand("run", "--config", config, "--state-dir", folder));
  }

  private static long tagUnixMillis(JsonNode status) {
    return GpsTime.of(status.get("gps_week").asInt(), status.get("gps_tow_s").asDouble())
        .toUtc()
        .toEpochMilli();
  }

  /**
   * No available status is good for longer than 2.5 s after its observation, beyond the least delay
   * that its link had shown.
   */
  private static void assertNothingStale(List<JsonNode> lines, String station) {
    List<JsonNode> statuses =
        lines.stream()
            .filter(type("status").and(line -> of(line).equals(station)))
            .filter(status -> status.hasNonNull("gps_week"))
            .toList();
    assertThat(statuses).as(station).anyMatch(available());
    long leastDelay = Long.MAX_VALUE;
    for (JsonNode status : statuses) {
      long age = status.get("sent_unix_ms").asLong() - tagUnixMillis(status);
      leastDelay = Math.min(leastDelay, Math.max(0, age - status.get("data_age_ms").asLong()));
      if (available().test(status)) {
        // An epoch that is a second early passes for jitter. The 50 ms are for rounding and drift.
        assertThat(age).as(station).isGreaterThan(-1500);
        assertThat(age + status.get("valid_for_ms").asLong() - leastDelay)
            .as("%s", status)
            .isLessThanOrEqualTo(2500 + 50);
      }
    }
    assertThat(statuses.stream().filter(reason("no_data").or(reason("late_data"))))
        .allSatisfy(
            status ->
                assertThat(status.get("satellites").findValuesAsText("state"))
                    .doesNotContain("ok"));
  }

  @Test
  void noFaultOfALinkMakesStaleDataAvailableOrHarmsAnotherStation() throws Exception {
    Map<String, Script> plays = new LinkedHashMap<>();
    plays.put("stalls", LiveFaultsIT::stall);
    plays.put("resets", (receiver, view) -> reset(receiver, view, ScriptedCaster.ICY));
    plays.put("refuses", (receiver, view) -> reset(receiver, view, ScriptedCaster.UNAUTHORIZED));
    plays.put("lists", (receiver, view) -> reset(receiver, view, ScriptedCaster.SOURCE_TABLE));

    plays.put("floods", LiveFaultsIT::flood);
    plays.put("steady", (receiver, view) -> {});
    for (String station : plays.keySet()) {
      receivers.put(station, new LiveReceiver(1));
    }
    start(Map.of());

    Map<String, View> views = new LinkedHashMap<>();
    for (String station : plays.keySet()) {
      View view = new View(station, daemon.connect());
      view.client().send("{\"subscribe\":[\"" + station + "\"]}");
      views.put(station, view);
    }
    List<Future<?>> playing = new ArrayList<>();
    for (View view : views.values()) {
      playing.add(
          scripts.submit(
              () -> {
                view.until(available());
                plays.get(view.station()).play(receivers.get(view.station()), view);
                return null;
              }));
    }
    for (Future<?> script : playing) {
      script.get();
    }

    for (View view : views.values()) {
      assertThat(view.client().hasEnded()).isFalse();
      assertNothingStale(view.client().lines(), view.station());
    }
    assertThat(
            views.get("steady").client().lines().stream()
                .filter(line -> of(line).equals("steady"))
                .dropWhile(available().negate())
                .filter(available())
                .map(status -> status.get("gps_tow_s").asLong())
                .distinct())
        .hasSizeGreaterThan(8);
    assertThat(daemon.log())
        .contains("401", "stalls: unavailable, late_data")
        .doesNotContain("\n    ");
  }

  private static void stall(LiveReceiver receiver, View view) throws InterruptedException {
    receiver.stalled = true;
    view.until(reason("no_data"));
    Thread.sleep(2000);
    receiver.stalled = false;
    assertThat(view.until(available())).anyMatch(reason("late_data"));
  }

  private static void reset(LiveReceiver receiver, View view, String reply) throws IOException {
    receiver.refusals.add(reply);
    receiver.reset();
    await().atMost(RunningDaemon.PATIENCE).until(receiver.refusals::isEmpty);
    long refused = System.currentTimeMillis();
    view.until(available().and(status -> tagUnixMillis(status) > refused));
  }

  private static void flood(LiveReceiver receiver, View view) {
    receiver.flooding = true;
    view.until(reason("late_data"));
    for (int i = 0; i < 1500; i++) {
      assertThat(view.until(status -> true)).noneMatch(available());
    }
    receiver.flooding = false;
  }

  @Test
  void aJumpOfTheHostClockMakesDataLateUntilItIsUndone() throws Exception {
    Path offset = Files.writeString(folder.resolve("offset"), "+0");
    String library =
        Outcome.ofProgram(Needs.program("faketime"), "-m", "-f", "+0", "printenv", "LD_PRELOAD")
            .out()
            .strip();
    receivers.put("ref1", new LiveReceiver(0.5));
    start(
        Map.of(
            "LD_PRELOAD", library,
            "FAKETIME_TIMESTAMP_FILE", offset.toString(),
            "FAKETIME_CACHE_DURATION", "1",
            "FAKETIME_DONT_FAKE_MONOTONIC", "1",
            "FAKETIME_FORCE_MONOTONIC_FIX", "0"));
    GuidanceClient client = daemon.connect();
    client.await(available());

    for (String jump : List.of("+3600", "-3600")) {
      replace(offset, jump);
      client.await(
          reason("late_data").and(status -> offHour(status) == Long.parseLong(jump) / 3600));
      assertThat(daemon.get("/readyz").status()).isEqualTo(503);
    }
    // The clock that was set back must not lengthen the life of the last epoch.
    receivers.get("ref1").stalled = true;
    assertThat(client.until(reason("no_data"))).noneMatch(available());
    receivers.get("ref1").stalled = false;
    replace(offset, "+0");
    client.await(available());
    assertThat(daemon.log()).contains("behind the host clock");
  }

  private static long offHour(JsonNode status) {
    return Math.round((status.get("sent_unix_ms").asLong() - tagUnixMillis(status)) / 3.6e6);
  }

  private void replace(Path file, String text) throws IOException {
    Files.move(
        Files.writeString(folder.resolve("next"), text), file, StandardCopyOption.ATOMIC_MOVE);
  }

  @Test
  void ofTwoHundredClientsThoseThatNeverReadAreDroppedAndTheOthersMissNothing() throws Exception {
    receivers.put("ref1", new LiveReceiver(0.1));
    start(Map.of());
    List<GuidanceClient> readers = new ArrayList<>();
    List<Socket> deaf = new ArrayList<>();
    try {
      for (int i = 0; i < 100; i++) {
        readers.add(daemon.connect());
        deaf.add(new Socket());
        deaf.get(i).setReceiveBufferSize(2048);
        deaf.get(i)
            .connect(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), daemon.guidancePort()));
      }
      readers.get(99).await(available());
      await()
          .atMost(RunningDaemon.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () ->
                  assertThat(
                          daemon
                              .get("/metrics")
                              .body()
                              .lines()
                              .filter(line -> line.startsWith("sigmawatch_guidance")))
                      .contains("sigmawatch_guidance_clients 100.0"));
      assertThat(readers).noneMatch(GuidanceClient::hasEnded);
      assertThat(daemon.terminate()).isZero();

      for (GuidanceClient reader : readers) {
        // The client has checked every sequence number and CRC on the way.
        await().atMost(RunningDaemon.PATIENCE).pollDelay(Duration.ZERO).until(reader::hasEnded);
        assertThat(reader.text()).last().asString().contains("\"reason\":\"shutting_down\"");
      }
      assertNothingStale(readers.get(0).lines(), "ref1");
    } finally {
      for (Socket socket : deaf) {
        socket.close();
      }
    }
  }
}
