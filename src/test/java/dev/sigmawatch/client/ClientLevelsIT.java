package dev.sigmawatch.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both clients' levels on the jar's lines, against the jar's own and against the textbook's. */
class ClientLevelsIT {
  @TempDir Path folder;

  private double worstPercent;

  @Test
  void onARealStation() throws IOException {
    compareAll(
        Outcome.ofJar(
            "replay",
            Needs.recording("rinex/NYA100NOR_S_20241240000_01D_30S_MO.crx.gz"),
            "--nav=" + Needs.recording("rinex/NYA100NOR_S_20241240000_01D_GN.rnx.gz"),
            "--config=" + ReplayLines.config(folder, ReplayLines.APPROACHES),
            "--to=2h",
            "--json"),
        0);
  }

  @Test
  void onTwoConstellationsWhileThePositionCheckRaisesTheLevels() throws IOException {
    compareAll(
        Outcome.ofJar(
            "replay",
            ReplayLines.simulate(folder, "--duration=1h", "--interval=15", "--satellites=18"),
            "--config=" + ReplayLines.config(folder, ReplayLines.APPROACHES),
            "--inject=all:scale=2@2000",
            "--json"),
        1);
  }

  @Test
  void underTheMeasuredLevelOnAnUnseenDayWithABiasFromTheFirstEpoch() throws IOException {
    Path model = folder.resolve("model.yaml");
    Outcome calibration =
        Outcome.ofJar(
            "calibrate",
            Needs.recording("rinex/NYA100NOR_S_20241240000_01D_30S_MO.crx.gz"),
            "--nav=" + Needs.recording("rinex/NYA100NOR_S_20241240000_01D_GN.rnx.gz"),
            "--nav=" + Needs.recording("rinex/NYA100NOR_S_20241240000_01D_EN.rnx.gz"),
            "--out=" + model);
    assertThat(calibration.status()).as(calibration.err()).isZero();
    Outcome replay =
        Outcome.ofJar(
            "replay",
            Needs.recording("rinex/NYA100NOR_S_20241270000_01D_30S_MO.crx.gz"),
            "--nav=" + Needs.recording("rinex/NYA100NOR_S_20241270000_01D_GN.rnx.gz"),
            "--nav=" + Needs.recording("rinex/NYA100NOR_S_20241270000_01D_EN.rnx.gz"),
            "--config=" + ReplayLines.config(folder, ReplayLines.APPROACHES),
            "--model=" + model,
            "--inject=G13,G15:step=4@0",
            "--to=2h",
            "--json");

    // Only a measured level is assured. While it warms up, the station lacks nothing but a level.
    assertThat(ReplayLines.of(replay))
        .filteredOn(line -> line.has("not_assured"))
        .map(status -> status.get("not_assured").toString())
        .containsOnly("[]", "[\"unavailable\"]");
    compareAll(replay, 50);
  }

  private void compareAll(Outcome replay, int leastRaised) {
    JsonNode hello = ReplayLines.of(replay).get(0);
    List<String> lines = replay.out().lines().toList();
    for (DrivenClient.Language language : DrivenClient.Language.values()) {
      try (DrivenClient client = language.open()) {
        for (int approach = -1; approach < hello.get("approaches").size(); approach++) {
          JsonNode settings = approach < 0 ? null : hello.get("approaches").get(approach);
          client.configure(approach < 0 ? null : settings.get("id").asText(), null);
          List<TextbookLevels> compared = compare(client, lines, settings, approach);
          long raised = compared.stream().filter(TextbookLevels::raised).count();
          System.out.printf(
              "%s, approach %d: %d sets, %d raised, worst so far %.4f%% from the daemon%n",
              language, approach, compared.size(), raised, worstPercent);
          assertThat(compared).hasSizeGreaterThan(50);
          assertThat(raised).isGreaterThanOrEqualTo(leastRaised);
        }
      }
    }
  }

  private List<TextbookLevels> compare(
      DrivenClient client, List<String> lines, JsonNode settings, int approach) {
    List<TextbookLevels> compared = new ArrayList<>();
    Random random = new Random(1);
    client.connect(0);
    for (String line : lines) {
      client.feed((line + "\n").getBytes(StandardCharsets.US_ASCII), 0);
      JsonNode status = ReplayLines.parse(line);
      if (!status.get("type").asText().equals("status")) {
        continue;
      }
      JsonNode published = approach < 0 ? status : status.get("approaches").get(approach);
      ClientLevels all = client.ask(null, 0, 0);
      assertThat(all.usability() == Usability.USABLE)
          .isEqualTo(published.get("state").asText().equals("available"));
      if (all.usability() == Usability.USABLE) {
        assertMatches(all.verticalMeters(), published.get("vpl_m"));
        assertMatches(all.horizontalMeters(), published.get(approach < 0 ? "hpl_m" : "lpl_m"));
        List<String> own = all.satellites().stream().filter(id -> random.nextInt(5) > 0).toList();
        for (ClientLevels levels : List.of(all, client.ask(own, 0, 0))) {
          if (levels.usability() == Usability.USABLE) {
            assertThat(levels.satellites()).isEqualTo(levels == all ? all.satellites() : own);
            TextbookLevels textbook = TextbookLevels.of(status, settings, levels.satellites());
            assertThat(levels.verticalMeters())
                .isCloseTo(textbook.verticalMeters(), withinPercentage(1e-4));
            assertThat(levels.horizontalMeters())
                .isCloseTo(textbook.horizontalMeters(), withinPercentage(1e-4));
            compared.add(textbook);
          }
        }
      }
    }
    return compared;
  }

  /** The members are rounded, which the manual says leaves 0.1%. */
  private void assertMatches(double meters, JsonNode published) {
    assertThat(meters).isCloseTo(published.asDouble(), withinPercentage(0.1));
    worstPercent = Math.max(worstPercent, 100 * Math.abs(meters / published.asDouble() - 1));
  }
}
