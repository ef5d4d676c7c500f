package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusJson;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code history} against a client's own count, through gaps, stalls, restarts and kills. It runs
 * for six hours; {@code -Dhistory.days=31} gives a month, and {@code -Dhistory.folder} keeps it.
 */
class HistoryMonthTest {
  private static final double DAYS = Double.parseDouble(System.getProperty("history.days", "0.25"));
  private static final double LIMIT_METERS = 18;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Random random = new Random(28);
  private final List<ClientCount> counts =
      List.of(new ClientCount(null, 0), new ClientCount("rwy27", LIMIT_METERS));
  private SimulatedDaemon daemon;
  private long startNanos;
  private int kills;

  @Test
  void agreesWithAGuidanceClient(@TempDir Path temporary) throws IOException {
    Path folder = Path.of(System.getProperty("history.folder", temporary.toString()));
    daemon =
        new SimulatedDaemon(
            folder,
            "approaches: [{id: rwy27, heading_deg: 270, vertical_alert_limit_m: "
                + LIMIT_METERS
                + "}]");
    ScriptedLink link =
        daemon.addStation(
            "ref1",
            10,
            new Scenario().noiseRatio(0.7).satellites(14).systems(List.of(Constellation.BEIDOU)),
            Path.of("src/main/resources/dev/sigmawatch/service/demo-model.yaml"));
    startNanos = daemon.clock.nanos();
    daemon.observe(this::receive);
    daemon.start();
    for (int turn = 0; nowMillis() < DAYS * 86_400_000; turn++) {
      daemon.run(900 + random.nextDouble() * 2400);
      makeTrouble(link, turn);
    }
    daemon.run(600);
    daemon.stop();
    counts.forEach(count -> count.countUntil(nowMillis()));

    Outcome outcome =
        Outcome.ofCommand(
            "history", "--json", "--state-dir", daemon.stateDir(), "--to", daemon.clock.now());
    List<String> lines = outcome.out().lines().toList();
    JsonNode services = JSON.readTree(lines.get(lines.size() - 1)).get("services");
    System.out.println(kills + " kills until " + daemon.clock.now());
    compare(services.get(0), counts.get(0));
    compare(services.get(1), counts.get(1));
    assertThat(counts.get(0).assuredMillis).isPositive();
    assertThat(counts.get(0).millisByCause).containsKeys("daemon_down", "no_data", "late_data");
    assertThat(counts.get(1).foreseenLosses).isPositive();
  }

  private void makeTrouble(ScriptedLink link, int turn) {
    double seconds = 30 + random.nextDouble() * 300;
    switch (turn % 7) {
      case 0 -> link.gap(seconds);
      case 1 -> link.stall(seconds);
      case 2 -> daemon.restart(seconds);
      case 3 -> link.disconnect(seconds);
      case 4 -> daemon.clock.stall(SimulatedDaemon.PUBLISHING_THREAD, Duration.ofSeconds(40));
      case 5 -> {
        Duration error = Duration.ofHours(turn % 2 == 0 ? 3 : -3);
        daemon.clock.step(error);
        daemon.restart(seconds).run(seconds);
        daemon.clock.step(error.negated());
      }
      default -> {
        daemon.kill();
        kills++;
        counts.forEach(count -> count.onDisconnect(nowMillis()));
        daemon.run(seconds);
        daemon.start();
      }
    }
  }

  private long nowMillis() {
    return (daemon.clock.nanos() - startNanos) / 1_000_000;
  }

  private void receive(StationStatus status) {
    JsonWriter line = new JsonWriter(2048).beginObject();
    StatusJson.writeVerdict(line, status, daemon.clock.nanos(), daemon.clock.epochMillis());
    try {
      JsonNode parsed = JSON.readTree(line.endObject().toBytes());
      counts.forEach(count -> count.onLine(parsed, nowMillis()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void compare(JsonNode figures, ClientCount count) {
    double total = nowMillis();
    System.out.printf(
        "%s%n  client: availability %.6f, assured %.6f, %d outages, %d unforeseen, %d foreseen, %s%n",
        figures,
        count.availableMillis / total,
        count.assuredMillis / total,
        count.outages,
        count.unforeseenLosses,
        count.foreseenLosses,
        count.millisByCause);
    assertThat(figures.get("duration_s").asDouble()).isCloseTo(total / 1e3, within(0.1));
    assertThat(figures.get("availability").asDouble())
        .isBetween(0.999 * count.availableMillis / total, count.availableMillis / total + 1e-6);
    assertThat(figures.get("assured").asDouble())
        .isBetween(0.999 * count.assuredMillis / total, count.assuredMillis / total + 1e-6);

    assertThat(figures.get("outages").asDouble())
        .isCloseTo(count.outages, within(0.001 * count.outages));
    assertThat(figures.get("unforeseen_losses").asDouble())
        .isCloseTo(count.unforeseenLosses, within(0.001 * count.outages));
    assertThat(figures.get("causes")).hasSameSizeAs(count.millisByCause.keySet());
    for (JsonNode cause : figures.get("causes")) {
      assertThat(cause.get("duration_s").asDouble())
          .as(cause.toString())
          .isCloseTo(
              count.millisByCause.get(cause.get("reason").asText()) / 1e3, within(10.0 * kills));
    }
  }
}
