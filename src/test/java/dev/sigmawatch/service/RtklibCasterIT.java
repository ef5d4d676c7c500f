package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.available;
import static dev.sigmawatch.testing.GuidanceClient.reason;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RtklibCaster;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real recording through RTKLIB's caster to the jar. */
class RtklibCasterIT {
  private static final String LOGIN = "monitor:s3cret";
  private static final LocalDate DATE = LocalDate.of(2018, 7, 12);

  @TempDir Path folder;
  private final List<Integer> epochEnds = new ArrayList<>();
  private final List<Double> epochTimes = new ArrayList<>();
  private byte[] recording;
  private int sent;

  private void findEpochs() {
    ReceiverListener listener =
        message -> {
          if (message instanceof EpochMessage found) {
            epochTimes.add(found.epoch().time().secondsOfWeek());
          }
        };
    StreamDecoder decoder =
        new StreamDecoder(
            listener, DecoderOptions.forRecording(DATE, GpsTime.ofUtc(Instant.now())));
    for (int offset = 0; offset < recording.length; offset++) {
      decoder.feed(recording, offset, 1);
      while (epochEnds.size() < epochTimes.size()) {
        epochEnds.add(offset + 1);
      }
    }
  }

  /** Sends ten epochs at a time and awaits them, since str2str drops what it cannot pass on. */
  private JsonNode play(Process caster, GuidanceClient client, int epochs) throws IOException {
    JsonNode status = null;
    for (int end = sent + epochs; sent < end; sent += 10) {
      int from = sent == 0 ? 0 : epochEnds.get(sent - 1);
      caster.getOutputStream().write(recording, from, epochEnds.get(sent + 9) - from);
      caster.getOutputStream().flush();
      double last = epochTimes.get(sent + 9);
      status = client.await(line -> line.has("state") && line.get("gps_tow_s").asDouble() == last);
    }
    return status;
  }

  private static void awaitLink(RunningDaemon daemon, boolean connected) {
    String series = "sigmawatch_link_up{station=\"ref1\"} " + (connected ? 1.0 : 0.0);
    await()
        .atMost(RunningDaemon.PATIENCE)
        .until(() -> daemon.get("/metrics").body().contains(series));
  }

  @Test
  void monitorsTheFeedSaysWhenItStopsAndRecoversByItself() throws Exception {
    recording = Files.readAllBytes(Needs.recording("rtcm/dropped-packets-STR24.rtcm3"));
    Path promtool = Needs.program("promtool");
    findEpochs();
    try (RtklibCaster rtklib = new RtklibCaster(folder);
        RunningDaemon daemon =
            RunningDaemon.start(
                "run",
                "--source",
                "ntrip://" + LOGIN + "@127.0.0.1:" + rtklib.port() + "/STR24",
                "--date",
                DATE,
                "--state-dir",
                folder.resolve("state"))) {
      Process caster = rtklib.start(LOGIN, "STR24");
      GuidanceClient client = daemon.connect();
      awaitLink(daemon, true);
      daemon.get("/metrics");
      assertThatObject(play(caster, client, 500)).matches(available());
      String metrics = daemon.get("/metrics").body();
      assertThat(metrics)
          .contains(
              "sigmawatch_epochs_total{station=\"ref1\"} 500.0", "sigmawatch_cusum{satellite=");
      Path scraped = Files.writeString(folder.resolve("metrics"), metrics);
      Outcome lint =
          Outcome.ofProgram("sh", "-c", "\"$0\" check metrics < \"$1\"", promtool, scraped);
      assertThat(lint).isEqualTo(new Outcome(0, "", ""));

      JsonNode last = play(caster, client, 10);
      RtklibCaster.stop(caster);
      List<JsonNode> fading = client.until(reason("no_data"));
      assertThat(fading.stream().filter(available()))
          .allMatch(
              line -> line.get("data_age_ms").asInt() + line.get("valid_for_ms").asInt() <= 2501);
      JsonNode silent = fading.get(fading.size() - 1);
      System.out.println("no_data came after " + silent.get("data_age_ms") + " ms");
      assertThat(silent.get("gps_tow_s")).isEqualTo(last.get("gps_tow_s"));
      assertThat(silent.get("vpl_m").isNull()).isTrue();
      assertThat(daemon.get("/metrics").body())
          .contains("sigmawatch_available{station=\"ref1\"} 0.0")
          .doesNotContain("sigmawatch_protection_level_meters{");

      awaitLink(daemon, false);
      caster = rtklib.start(LOGIN, "STR24");
      awaitLink(daemon, true);
      sent += 30;
      // The receiver kept its lock through the gap, so the arcs resume.
      assertThatObject(play(caster, client, 10)).matches(available());
      assertThatObject(play(caster, client, 220)).matches(available());
      assertThat(daemon.log() + metrics + daemon.get("/api/status").body())
          .doesNotContain("s3cret");
    }
  }
}
