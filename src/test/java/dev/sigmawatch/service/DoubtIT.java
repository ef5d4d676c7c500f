package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.type;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.testing.FullDisk;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoubtIT {
  @TempDir Path folder;

  @Test
  void anAlarmOnAFullDiskFailsTheExitAndEveryOutputOfTheNextRunSaysSo() throws IOException {
    try (Playback playback = new Playback(folder.resolve("run"))) {
      FullDisk disk;
      try (RunningDaemon daemon = RunningDaemon.start(Map.of(), playback.command(""))) {
        GuidanceClient client = daemon.connect();
        double last = playback.accept().send(5);
        client.await(status -> status.path("gps_tow_s").asDouble() == last);
        disk =
            FullDisk.under(
                await().until(() -> savedStation(playback.stateDir()), Objects::nonNull));
        playback.fail();
        playback.send(1);
        client.until(type("alarm"));
        assertThat(daemon.terminate()).isEqualTo(1);
        assertThat(daemon.log()).contains("could not be written");
      }
      disk.free();
      try (RunningDaemon daemon = RunningDaemon.start(Map.of(), playback.command(""))) {
        assertThat(daemon.connect().await(type("status")).get("not_assured").toString())
            .contains("latches_lost");
        assertThat(daemon.get("/readyz").status()).isEqualTo(503);
        assertThat(daemon.get("/readyz").body()).contains("latches_lost");
        assertThat(daemon.get("/metrics").body())
            .containsPattern("sigmawatch_not_assured.cause=\"latches_lost\".* 1.0");
        assertThat(daemon.terminate()).isZero();
      }
    }
  }

  private static Path savedStation(Path stateDir) throws IOException {
    try (Stream<Path> stations = Files.list(stateDir.resolve("stations"))) {
      return stations
          .filter(station -> Files.exists(station.resolve("state.bin")))
          .findAny()
          .orElse(null);
    }
  }
}
