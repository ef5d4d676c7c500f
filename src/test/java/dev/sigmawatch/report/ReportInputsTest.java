package dev.sigmawatch.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.StationConfig;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A report uses, and names, the model and the settings that it was given. */
class ReportInputsTest extends CalibratedSite {

  @Test
  void aReportSaysWhatMadeIt() throws IOException {
    Path config = config("integrity:\n  buffer_ratio: 3\n");
    Path orbits = simulate("orbits.rtcm3", "--duration", 1);
    ReportPage page = replay(recording, "--config", config, "--nav", orbits);
    assertThat(page.verdict()).contains("integrity.buffer_ratio is 3 (default 1.5)");
    assertThat(page.text())
        .contains(
            "Recording " + recording + " " + Files.size(recording) + " " + sha256sum(recording),
            "Orbits " + orbits + " " + Files.size(orbits) + " " + sha256sum(orbits),
            sha256sum(model),
            sha256sum(config),
            "sigmawatch " + Version.CURRENT,
            "sigmawatch replay " + recording + " --model " + model + " --config '" + config + "'",
            "Position latitude 35.0000000°, longitude 135.0000000°, height 100.00 m",
            "Antenna SIMULATED",
            "monitor.false_alarm_per_sample 1e-6");
  }

  /**
   * A new component of the configuration fails this test until a report shows it, or it is listed
   * as one that no result depends on.
   */
  @Test
  void aReportShowsEverySettingThatItsResultDependsOn() throws IOException {
    Map<String, String> shown =
        Map.of(
            "monitor", "monitor.gate 5 (default 4.5)",
            "integrity", "integrity.mtbs exp",
            "approaches", "approaches.rwy27.airborne 10: 1.2; 90: 0.4 (default standard)",
            "leapSeconds", "leap_seconds 18",
            "position", "position latitude 35.0000000°",
            "model", "Model " + model,
            "ephemeris", "Orbits " + recording);
    List<String> ofTheDaemonAlone =
        List.of(
            "guidance",
            "http",
            "relay",
            "perSatelliteMetrics",
            "stateDir",
            "recording",
            "stations",
            "id",
            "source",
            "relayTo",
            "autoCalibrate");
    assertThat(
            Stream.of(Config.class, StationConfig.class)
                .flatMap(type -> Stream.of(type.getRecordComponents())))
        .map(RecordComponent::getName)
        .filteredOn(name -> !ofTheDaemonAlone.contains(name))
        .isSubsetOf(shown.keySet());

    Path config =
        config(
            """
          monitor: {gate: 5}
          leap_seconds: 18
          approaches: [{id: rwy27, heading_deg: 270, airborne: {10: 1.2, 90: 0.4}}]
          """);
    Path copy = Files.copy(recording, folder.resolve("copy.rtcm3"));
    Object[] options = {
      "--config", config, "--model", model, "--nav", recording, "--position", "35,135,100"
    };
    ReportPage replay =
        ReportPage.of(
            folder, with(options, "replay", copy, "--to", "1h", "--inject", "C01:step=1@600"));
    ReportPage design = ReportPage.of(folder, with(options, "design"));
    String caseId = replay.text().replaceFirst(".*(Case id \\w+).*", "$1");
    for (ReportPage page : List.of(replay, design)) {
      assertThat(page.text())
          .contains(shown.values())
          .contains(caseId, "Time span 2025-01-06 00:00:00 GPS to");
    }
    assertThat(replay.text()).contains("Injected faults C01:step=1@600");

    String example = Files.readString(Path.of("config/sigmawatch.yaml"));
    List<String> keys =
        Pattern.compile("<td>(?:monitor|integrity|approaches.rwy27)\\.(\\w+)</td>")
            .matcher(replay.html())
            .results()
            .map(key -> key.group(1))
            .toList();
    assertThat(keys)
        .hasSize(
            Stream.of(MonitorSettings.class, IntegritySettings.class, Approach.class)
                .mapToInt(type -> type.getRecordComponents().length)
                .sum())
        .allSatisfy(key -> assertThat(example).contains(key + ":"));
  }

  @Test
  void aDesignTakesTheModelsSamplePeriod() throws IOException {
    assertThat(Outcome.ofCommand("design", "--buffer-ratio", 1.46).status()).isZero();
    Outcome outcome = Outcome.ofCommand("design", "--buffer-ratio", 1.46, "--model", model);

    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.out())
        .startsWith("The integrity budget is not met, but it does not bind")
        .containsPattern("Sample period +210 s");
  }

  @Test
  void aDesignTakesTheModelsCapUnlessThatMissesTheBudget() throws IOException {
    Path capped =
        Files.writeString(
            folder.resolve("capped.yaml"),
            Files.readString(model).replaceAll("(?m)^( +)sample_period_s: 210$", "$0\n$1cap: 16"));

    assertThat(Outcome.ofCommand("design", "--model", capped, "--buffer-ratio", 2).out())
        .containsPattern("Cap on z squared +16");
    assertThat(Outcome.ofCommand("design", "--model", capped).out())
        .containsPattern("Cap on z squared +none")
        .contains("cap of 16 is not used");
  }

  @Test
  void aDesignSaysWhatTheModelCannotServe() throws IOException {
    Path config =
        config(
            "monitor: {sample_period_s: 100}\napproaches: [{id: low, heading_deg: 0, vertical_alert_limit_m: 1}]");
    ReportPage page =
        ReportPage.of(folder, "design", "--model", model, "--nav", recording, "--config", config);

    assertThat(page.tone()).isNotEqualTo("good");
    assertThat(page.verdict())
        .contains(
            "the station is not assured",
            "Approach low is never available",
            "calibrated for samples 210 s apart",
            NotAssured.CORRELATED.meaning());
    assertThat(Outcome.ofCommand("design", "--model", model, "--position", "36,135,100").out())
        .contains(NotAssured.OTHER_SITE.meaning());
  }

  @Test
  void aDesignCarriesItsWarningsAndItsOrigin() throws IOException {
    Path config = config("monitor:\n  station: warn\n");
    ReportPage page = ReportPage.of(folder, "design", "--config", config, "--sample-period", 210);
    assertThat(page.tone()).isEqualTo("warn");
    assertThat(page.verdict())
        .contains(
            "A fault on all satellites misses the budget",
            "A fault that starts one sample into an arc misses the budget",
            "monitor.sample_period_s is 210 (default 200)");
    assertThat(page.text()).contains(sha256sum(config), "sigmawatch design --config");
    assertThat(ReportPage.of(folder, "design").tone()).isEqualTo("good");
  }
}
