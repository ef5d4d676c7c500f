package dev.sigmawatch.cli;

import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DesignCommandTest {
  @TempDir Path folder;

  @Test
  void jsonHasTheDocumentedFields() throws IOException {
    JsonNode result = json(0, "design --json");
    assertNear(result.get("k"), 1.84839);
    assertNear(result.get("k_ff"), 4.52639);
    assertNear(result.get("threshold"), 30);
    assertNear(result.get("threshold_exact"), 29.89);
    assertNear(result.get("samples_to_false_alarm"), 1_041_000);
    assertNear(result.get("worst_phmi"), 8.57e-7);
    assertNear(result.get("min_buffer_ratio"), 1.457);
    assertThat(result.get("feasible").booleanValue()).isTrue();
    assertThat(result.at("/table/0/required_mttd_h").isNull()).isTrue();
    JsonNode doubling = result.at("/table/2");
    assertNear(doubling.get("fault_ratio"), 2);
    assertNear(doubling.get("samples_to_alarm"), 16.04);
    assertNear(doubling.get("mttd_h"), 17.04 * 200 / 3600);
    assertNear(doubling.get("required_mttd_h"), 4.838);
    assertNear(doubling.get("phmi"), 1.96e-7);
  }

  @Test
  void headStartShortensTheRunButEarnsNoCredit() throws IOException {
    JsonNode result = json(0, "design --json --head-start 0.5 --fault-ratios 2");
    assertNear(result.at("/table/0/samples_to_alarm"), 9.984);
    assertNear(result.at("/table/0/phmi"), 1.96e-7);
    assertNear(result.get("worst_phmi"), 8.57e-7);
  }

  @Test
  void missedBudgetExitsWith3AndNamesTheRemedy() throws IOException {
    Outcome outcome = Outcome.ofCommand("design", "--buffer-ratio", 1.2, "--fault-ratios", 2);
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.out().replace('\n', ' '))
        .startsWith("The integrity budget is not met")
        .contains("buffer_ratio from 1.2 to 1.46");
    assertThat(
            json(3, "design --json --mtbs 3600 --fault-ratios 2").get("min_buffer_ratio").isNull())
        .isTrue();
  }

  @Test
  void optionsOverrideTheConfiguration() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("site.yaml"),
            """
            monitor: {false_alarm_per_sample: 1e-7, station: warn}
            integrity: {buffer_ratio: 2, mtbs: 3600}
            """);
    Outcome outcome =
        Outcome.ofCommand("design", "--config", config, "--mtbs", "exp", "--fault-ratios", 2);
    assertThat(outcome.status()).isZero();
    assertThat(outcome.out().replace('\n', ' '))
        .contains("37 (36.03)", "not for a fault on all", "set monitor.station to exclude");
  }

  @Test
  void saysThatAFaultEarlyInAnArcMissesABudgetThatIsMet() throws IOException {
    JsonNode result = json(0, "design --json --sample-period 210 --fault-ratios 2");
    assertNear(result.get("worst_early_phmi"), 1.02e-6);
    assertThat(result.get("explanation").asText()).contains("210 s that reaches 1.02e-06");
    assertThat(
            json(0, "design --json --buffer-ratio 1.6 --fault-ratios 2")
                .get("explanation")
                .asText())
        .doesNotContain("leaves out");
  }

  @Test
  void missedBudgetSaysThatTheMeasuredLevelDoesNotNeedIt() throws IOException {
    JsonNode missed = json(3, "design --json --mtbs 3600 --fault-ratios 7");
    assertNear(missed.at("/station/worst_phmi"), 400.0 / 3600 / 3600);
    assertThat(missed.get("explanation").asText()).contains("assured whatever the MTBS");
    assertThat(json(0, "design --json --fault-ratios 7").get("explanation").asText())
        .doesNotContain("measured level");
  }

  @Test
  void faultTooSlightToSimulateIsUnknown() throws IOException {
    JsonNode row = json(0, "design --json --fault-ratios 1").at("/table/0");
    assertNear(row.get("samples_to_alarm"), 1_041_000);
    assertThat(row.get("early_samples_to_alarm").isNull()).isTrue();
    assertThat(row.get("station_mttd_h").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "--buffer-ratio, 0.9",
    "--buffer-ratio, NaN",
    "--mtbs, 150f",
    "--mtbs, -1",
    "--false-alarm, 0",
    "--head-start, 1",
    "--gate, 1",
    "--cap, 2",
    "--cap, NaN",
    "--fault-ratios, '2,0.5'",
    "--satellites, 1",
    "--sample-period, Infinity"
  })
  void refusesABadValueInOneLine(String option, String value) {
    Outcome outcome = Outcome.ofCommand("design", option + "=" + value);
    assertRefused(outcome, option);
    assertThat(outcome.out()).isEmpty();
  }

  @Test
  void refusesAReportThatCannotBeWritten() {
    Outcome outcome =
        Outcome.ofCommand("design", "--fault-ratios", 2, "--report", folder.resolve("no/x.html"));
    assertRefused(outcome, "cannot write");
  }

  private static JsonNode json(int status, String command) throws IOException {
    Outcome outcome = Outcome.ofCommand((Object[]) command.split(" "));
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(status);
    return new ObjectMapper().readTree(outcome.out());
  }

  private static void assertNear(JsonNode actual, double expected) {
    assertThat(actual.doubleValue()).isCloseTo(expected, withinPercentage(0.5));
  }
}
