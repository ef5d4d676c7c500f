package dev.sigmawatch.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.publish.guidance.GuidanceMessages;
import dev.sigmawatch.publish.guidance.Message;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/** Real guidance lines from replays, for tests to check or to edit and sign again. */
public final class ReplayLines {
  /** One of each airborne kind, with limits that are seldom in the way. */
  public static final String APPROACHES =
      """
      approaches:
        - {id: standard, heading_deg: 263, vertical_alert_limit_m: 200, lateral_alert_limit_m: 200}
        - {id: table, heading_deg: 41, glide_path_deg: 5.5, airborne: {20: 1.2, 45: 0.7, 70: 0.4},
           extra_sigma_m: 0.3, vertical_alert_limit_m: 200, lateral_alert_limit_m: 200}
        - {id: aad_a, heading_deg: 300, airborne: aad_a,
           vertical_alert_limit_m: 200, lateral_alert_limit_m: 200}
        - {id: none, heading_deg: 150, airborne: none,
           vertical_alert_limit_m: 200, lateral_alert_limit_m: 200}
      """;

  private static final ObjectMapper JSON = new ObjectMapper();

  private ReplayLines() {}

  /** A hello, and a status whose station and approaches are all available. */
  public record Sample(ObjectNode hello, ObjectNode status) {}

  public static Sample availableSample(Path folder) throws IOException {
    Path data = simulate(folder, "--duration=20m", "--interval=15", "--satellites=20");
    List<ObjectNode> lines =
        of(Outcome.ofCommand("replay", data, "--config", config(folder, APPROACHES), "--json"));
    ObjectNode status = lines.get(lines.size() - 2);
    assertThat(status.get("approaches").findValuesAsText("state")).containsOnly("available");
    return new Sample(lines.get(0), status);
  }

  /** Writes a stream of GPS and Galileo. */
  public static Path simulate(Path folder, String... options) {
    Path file = folder.resolve("simulated.rtcm3");
    List<Object> words = new ArrayList<>(List.of("simulate", "--systems=GE", "--out", file));
    words.addAll(List.of(options));
    assertThat(Outcome.ofCommand(words.toArray()).status()).isZero();
    return file;
  }

  public static Path config(Path folder, String yaml) throws IOException {
    return Files.writeString(folder.resolve("config.yaml"), "# A test\n" + yaml);
  }

  public static List<ObjectNode> of(Outcome replay) {
    assertThat(replay.status()).as(replay.err()).isZero();
    return replay.out().lines().map(ReplayLines::parse).toList();
  }

  /** The status line that a replay would print for this report. */
  public static ObjectNode status(StationReport report) {
    List<Message> messages = GuidanceMessages.replayed("ref1", report);
    return parse(new String(messages.get(messages.size() - 1).line(1), StandardCharsets.US_ASCII));
  }

  static ObjectNode parse(String line) {
    try {
      return (ObjectNode) JSON.readTree(line);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The message as a line with this sequence number and a right CRC. */
  public static byte[] signed(ObjectNode message, long seq) {
    String text = message.deepCopy().put("seq", seq).without("crc").toString();
    return signed(text.substring(0, text.length() - 1));
  }

  static byte[] signed(String covered) {
    CRC32 crc = new CRC32();
    crc.update(covered.getBytes(StandardCharsets.UTF_8));
    return (covered + String.format(",\"crc\":\"%08x\"}\n", crc.getValue()))
        .getBytes(StandardCharsets.UTF_8);
  }
}
