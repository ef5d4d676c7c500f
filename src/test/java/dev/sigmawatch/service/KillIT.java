package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.available;
import static dev.sigmawatch.testing.GuidanceClient.type;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KillIT {
  private static final int KILLS_PER_FOLDER = 25;

  @TempDir Path folder;

  @Test
  void fiftyKillsAroundAlarmsLoseNoneThatAClientHasSeen() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(2);
    List<Callable<Integer>> series = List.of(() -> killRepeatedly(1), () -> killRepeatedly(2));
    int seen = 0;
    for (Future<Integer> result : threads.invokeAll(series)) {
      seen += result.get();
    }
    threads.shutdown();

    System.out.println("alarms seen before a kill and latched after it: " + seen);
    assertThat(seen).isPositive();
  }

  /** Returns the count of alarms that had to survive. */
  private int killRepeatedly(int seed) throws IOException {
    Random random = new Random(seed);
    Set<String> promised = new HashSet<>();
    boolean diskWasSlow = false;
    try (Playback playback = new Playback(folder.resolve("series" + seed))) {
      for (int round = 0; round <= KILLS_PER_FOLDER; round++) {
        try (RunningDaemon daemon = RunningDaemon.start(Map.of(), playback.command(""))) {
          GuidanceClient client = daemon.connect();
          JsonNode first = client.await(type("status"));
          assertThatObject(first).matches(available().negate());
          List<String> latched = new ArrayList<>();
          first.get("alarms").forEach(satellite -> latched.add(satellite.asText()));
          assertThat(latched).as("after kill %d", round).containsAll(promised);
          if (!diskWasSlow) {
            assertThat(first.get("not_assured").toString()).doesNotContain("latches_lost");
          }
          if (round == KILLS_PER_FOLDER) {
            break;
          }

          double last = playback.accept().send(5);
          client.await(status -> status.path("gps_tow_s").asDouble() == last);
          playback.fail();
          playback.send(1);
          // Half of the kills race the alarm; the others come as soon as a client has it.
          List<JsonNode> lines = new ArrayList<>();
          if (random.nextBoolean()) {
            LockSupport.parkNanos(random.nextInt(40_000_000));
          } else {
            lines.addAll(client.until(type("alarm")));
          }
          daemon.kill();
          lines.addAll(client.untilEnd());
          // On a disk too slow for the 50 ms, the daemon says so and promises nothing.
          if (lines.stream().allMatch(line -> line.path("state_saved").asBoolean(true))) {
            lines.stream()
                .filter(type("alarm"))
                .forEach(alarm -> promised.add(alarm.get("satellite").asText()));
          } else {
            diskWasSlow = true;
          }
        }
      }
    }
    return promised.size();
  }
}
