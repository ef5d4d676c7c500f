package dev.sigmawatch.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RtklibCaster;
import dev.sigmawatch.testing.RunningDaemon;
import dev.sigmawatch.testing.ScriptedCaster;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real recording through the jar's caster to RTKLIB, and through its upload. */
class RelayIT {
  @TempDir Path folder;

  @Test
  void str2strAndAnUploadGetWhatReplayWrites() throws Exception {
    Path recording = Needs.recording("rtcm/20221213-010900.rtcm");
    Files.writeString(folder.resolve("users"), "rover:s3cret");
    try (ScriptedCaster receiver = new ScriptedCaster();
        ScriptedCaster other = new ScriptedCaster();
        RtklibCaster rtklib = new RtklibCaster(folder)) {
      Path config =
          Files.writeString(
              folder.resolve("config.yaml"),
              Text.format(
                  """
          monitor: {sample_period_s: 5, station: off}
          relay: {listen: 0, users_file: users, require: available}
          stations: [{id: roof, source: '%s', relay_to: '%s'}]
          """,
                  receiver.uri(), other.uri().replace("//", "//:s3cret@")));
      Path replayed = folder.resolve("replayed.rtcm3");
      assertThat(
              Outcome.ofCommand(
                      "replay",
                      recording,
                      "--config",
                      config,
                      "--date",
                      "2022-12-13",
                      "--relay",
                      replayed)
                  .status())
          .isZero();
      byte[] expected = Files.readAllBytes(replayed);
      assertThat(expected).hasSizeGreaterThan(20_000);

      try (RunningDaemon daemon =
          RunningDaemon.start(
              "run",
              "--config",
              config,
              "--date",
              "2022-12-13",
              "--state-dir",
              folder.resolve("state"))) {
        Path fetched = folder.resolve("fetched.rtcm3");
        rtklib.fetch("rover:s3cret", daemon.relayPort(), "roof", fetched);
        ScriptedCaster.Client upload = other.accept().answer(ScriptedCaster.ICY);
        awaitMetrics(
            daemon,
            "sigmawatch_relay_clients{station=\"roof\"} 1.0",
            "sigmawatch_relay_upload_up{station=\"roof\"} 1.0");
        receiver.accept().answer(ScriptedCaster.ICY).send(Files.readAllBytes(recording));

        assertThat(upload.input().readNBytes(expected.length)).isEqualTo(expected);
        await()
            .atMost(RunningDaemon.PATIENCE)
            .untilAsserted(() -> assertThat(Files.readAllBytes(fetched)).endsWith(expected));
        awaitMetrics(
            daemon, "sigmawatch_relay_bytes_total{station=\"roof\"} " + expected.length + ".0");
        assertThat(daemon.log() + daemon.get("/page/live").body())
            .contains("\"Relay\"", "1 client, ", "\"Upload\"")
            .doesNotContain("s3cret");
      }
    }
  }

  private static void awaitMetrics(RunningDaemon daemon, String... series) {
    await()
        .atMost(RunningDaemon.PATIENCE)
        .untilAsserted(() -> assertThat(daemon.get("/metrics").body()).contains(series));
  }
}
