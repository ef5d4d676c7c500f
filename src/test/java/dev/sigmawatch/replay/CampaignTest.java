package dev.sigmawatch.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CampaignTest {
  @TempDir static Path folder;
  private static Path hours;
  private static Path day;

  @BeforeAll
  static void simulate() {
    hours = simulated(3 * 3600);
    day = simulated(86_400);
  }

  private static Path simulated(int seconds, Object... options) {
    Path file = folder.resolve(seconds + ".rtcm3");
    List<Object> arguments =
        new ArrayList<>(List.of("simulate", "--systems", "GE", "--interval", 30, "--out", file));
    arguments.addAll(List.of("--multipath", 0, "--duration", seconds));
    arguments.addAll(List.of(options));
    assertThat(Outcome.ofCommand(arguments.toArray()).status()).isZero();
    return file;
  }

  private static JsonNode summary(Path file, Object... options) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("replay", "--json", file));
    arguments.addAll(List.of(options));
    Outcome outcome = Outcome.ofCommand(arguments.toArray());
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return new ObjectMapper().readTree(outcome.out().lines().reduce((a, b) -> b).orElseThrow());
  }

  private static JsonNode row(JsonNode campaign, String on, double size) {
    return campaign
        .get("faults")
        .valueStream()
        .filter(row -> row.get("on").asText().equals(on) && row.get("size").asDouble() == size)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void onIndependentGaussianNoiseTheMeasuredTimeAndRiskAreTheDesigns() throws IOException {
    JsonNode campaign = summary(day, "--campaign", "--onsets", 12).get("campaign");
    assertThat(campaign.get("faults")).hasSize(42);
    assertThat(campaign.get("clean_exceedances").asInt()).isZero();
    JsonNode row = row(campaign, "one", 3);
    // R's spc gives 6.046 samples, and the design adds one period of 210 s.
    assertThat(row.get("design_time_to_detect_s").asDouble()).isCloseTo(7.046 * 210, within(3.0));
    // One trial's standard deviation is about 0.65 of the mean, so this is three of the mean's.
    assertThat(row.get("time_to_detect_s").asDouble()).isBetween(500.0, 1850.0);
    // Equation 19 by hand: 2 Q(4.526 x 1.5 / 3) = 0.0236, and an MTBS of 11,023 hours.
    double seconds = row.get("time_to_detect_s").asDouble() + 210;
    assertThat(row.get("phmi").asDouble() / (0.0236 * seconds / 3600 / 11_023))
        .isCloseTo(1, within(0.1));
  }

  /** The recording is shorter than a trial's lead-in, so both monitors have the same history. */
  @Test
  void aCampaignAndAnInjectionJudgeTheRecordingByTheSameTrueError() throws IOException {
    assertThat(summary(hours, "--campaign", "--onsets", 1).get("worst_error_ratio"))
        .isEqualTo(summary(hours, "--inject", "all:scale=1@0").get("worst_error_ratio"));
  }

  @Test
  void aTrialGivesWhatInjectingItsFaultGives() throws IOException {
    JsonNode campaign = summary(hours, "--campaign", "--onsets", 1).get("campaign");
    for (JsonNode row : List.of(row(campaign, "all", 3), row(campaign, "one", 30))) {
      JsonNode alone = summary(hours, "--inject", row.at("/worst_trial/0").asText());
      assertThat(row.get("alarms").asInt()).isEqualTo(1);
      assertThat(row.get("time_to_detect_s"))
          .isEqualTo(alone.at("/injections/0/detections/0/time_to_detect_s"));
    }
    assertThat(summary(hours, "--campaign", "--onsets", 1).get("campaign")).isEqualTo(campaign);
  }

  @Test
  void onlyACalibratedStationHasAssuredEpochs() throws IOException {
    JsonNode uncalibrated = summary(hours, "--campaign", "--onsets", 1);
    assertThat(uncalibrated.get("assured").asDouble()).isZero();
    assertThat(uncalibrated.get("worst_error_ratio").asDouble()).isStrictlyBetween(0.0, 1.0);
    assertThat(uncalibrated.at("/campaign/worst_error_ratio").asDouble()).isPositive();
    assertThat(uncalibrated.at("/campaign/assured/epochs").asInt()).isZero();
    assertThat(uncalibrated.at("/campaign/claim").asText()).isEqualTo("untested");

    Path model = folder.resolve("model.yaml");
    assertThat(Outcome.ofCommand("calibrate", day, "--out", model).status()).isZero();
    JsonNode summary = summary(hours, "--model", model, "--campaign", "--onsets", 1);
    assertThat(summary.get("assured").asDouble())
        .isGreaterThan(0.9)
        .isEqualTo(summary.get("availability").asDouble());
    JsonNode campaign = summary.get("campaign");
    assertThat(campaign.get("claim").asText()).isEqualTo("held");
    assertThat(campaign.at("/assured/worst_error_ratio"))
        .isEqualTo(campaign.get("worst_error_ratio"));
    // A monitor that starts under the fault must warm up first, which takes a sample period.
    int watched = (int) Math.ceil(campaign.get("watch_s").asDouble() / 30);
    assertThat(row(campaign, "one", -2).at("/assured/epochs").asInt()).isEqualTo(watched);
    JsonNode restart = row(campaign, "one", -3);
    assertThat(restart.get("from_start").asBoolean()).isTrue();
    assertThat(restart.at("/assured/epochs").asInt()).isBetween(watched - 20, watched - 7);
  }

  /** G25's carrier steps at 10:18:30. A monitor that starts after that rightly uses its code. */
  @Test
  void aMillisecondStepOfTheCarrierIsNoErrorOfTheCode() throws IOException {
    Path gras = Needs.recording("days/gras");
    Path model = folder.resolve("gras.yaml");
    assertThat(Outcome.ofCommand("calibrate", gras, "--to=24h", "--out", model).status()).isZero();
    JsonNode campaign =
        summary(
                gras,
                "--model",
                model,
                "--from=2010-01-02T10:00:00",
                "--to=11:10",
                "--campaign",
                "--onsets=1")
            .get("campaign");
    JsonNode restart = row(campaign, "one", -3);
    assertThat(restart.at("/worst_trial/0").asText()).endsWith("@1200");
    assertThat(restart.at("/assured/epochs").asInt()).isPositive();
    assertThat(campaign.get("exceedances").asInt()).isZero();
  }

  @Test
  void theTextAndTheReportHoldTheTable() {
    Path report = folder.resolve("campaign.html");
    Outcome outcome =
        Outcome.ofCommand("replay", hours, "--campaign", "--onsets", 2, "--report", report);
    assertThat(outcome.out())
        .contains("Under 84 injected faults the claim was not tested")
        .containsPattern("All satellites, noise x10 +2/2")
        .contains("Three satellites, -4 m step at a restart", "The station was never assured");
    assertThat(report)
        .content()
        .contains("Under 84 injected faults", "One satellite, frozen", "alarm against the design");
  }

  @Test
  void whatCannotMakeACampaignIsRefused() {
    Outcome.assertRefused(
        Outcome.ofCommand("replay", simulated(300), "--campaign"), "available over at least 400 s");
    Outcome.assertRefused(
        Outcome.ofCommand("replay", hours, "--campaign", "--inject", "all:step=1@0"),
        "leave out --inject");
    Outcome.assertRefused(Outcome.ofCommand("replay", hours, "--onsets", 3), "--campaign");
    Outcome.assertRefused(
        Outcome.ofCommand("replay", hours, "--campaign", "--onsets", 0), "--onsets");
  }
}
