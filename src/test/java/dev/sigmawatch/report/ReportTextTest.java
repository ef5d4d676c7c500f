package dev.sigmawatch.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.StationConfig;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Protection.PositionError;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.replay.ReplayedEpoch;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a report must say, on a simulated station whose healthy report is green. */
class ReportTextTest {
  @TempDir static Path folder;
  private static Path recording;
  private static Path model;

  @BeforeAll
  static void calibrate() {
    Path day = simulate("day.rtcm3", "--interval", 30, "--duration", 86_400, "--seed", 2);
    model = folder.resolve("site.yaml");
    assertThat(Outcome.ofCommand("calibrate", day, "--out", model).status()).isZero();
    recording = simulate("hours.rtcm3", "--interval", 30, "--duration", 14_400);
  }

  private static Path simulate(String name, Object... options) {
    Path file = folder.resolve(name);
    Outcome outcome =
        Outcome.ofCommand(
            with(options, "simulate", "--systems", "C", "--multipath", 30, "--out", file));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return file;
  }

  private static Object[] with(Object[] last, Object... first) {
    return Stream.concat(Stream.of(first), Stream.of(last)).toArray();
  }

  private static ReportPage replay(Path file, Object... options) throws IOException {
    return ReportPage.of(folder, with(options, "replay", file, "--model", model));
  }

  private static Path config(String text) throws IOException {
    return Files.writeString(folder.resolve("my settings.yaml"), text);
  }

  private static String sha256sum(Path file) throws IOException {
    Process process =
        new ProcessBuilder(Needs.program("sha256sum").toString(), file.toString()).start();
    return process.inputReader().readLine().substring(0, 64);
  }

  private static Path truncated(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    return Files.write(folder.resolve("cut.rtcm3"), Arrays.copyOf(bytes, bytes.length - 50));
  }

  @Test
  void aHealthyReplayIsGreen() throws IOException {
    ReportPage page = replay(recording);
    assertThat(page.tone()).as(page.verdict()).isEqualTo("good");
    assertThat(page.text()).contains("Integrity assured", "The Gaussian bound holds");
  }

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

  @ParameterizedTest
  @CsvSource({
    "50, good, 'No alarm, station available for'",
    "10, warn, Approach rwy27 was available for",
    "1, bad, Approach rwy27 was never available"
  })
  void aReplayIsGreenOnlyIfEveryApproachWasServed(double limitMeters, String tone, String headline)
      throws IOException {
    ReportPage page =
        replay(
            recording,
            "--config",
            config(
                "approaches: [{id: rwy27, heading_deg: 270, vertical_alert_limit_m: "
                    + limitMeters
                    + "}]"));

    assertThat(page.tone()).as(page.verdict()).isEqualTo(tone);
    assertThat(page.verdict()).startsWith(headline);
    assertThat(page.verdict().contains(Cause.of(Reason.ALERT_LIMIT, "rwy27").meaning()))
        .isEqualTo(!tone.equals("good"));
  }

  @Test
  void aFileTooShortToWarmUpSaysSoAndHasNoShareWithheld() throws IOException {
    ReportPage page = replay(simulate("short.rtcm3", "--duration", 150, "--noise", 2));

    assertThat(page.verdict()).contains("too short to warm up");
    assertThat(page.text()).doesNotContain("satellite epochs");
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
  void anotherStationsModelIsNotGreen() throws IOException {
    Path elsewhere =
        simulate("far.rtcm3", "--interval", 30, "--position", "-2764129,4787610,3170374");
    ReportPage page = replay(elsewhere);
    assertThat(page.tone()).isNotEqualTo("good");
    assertThat(page.verdict()).contains("The model was calibrated at a position");
  }

  @Test
  void aTruncatedFileIsNotGreen() throws IOException {
    ReportPage page = replay(truncated(recording));
    assertThat(page.tone()).isEqualTo("warn");
    assertThat(page.verdict()).contains("cut.rtcm3 is truncated");
  }

  @Test
  void theTerminalGivesTheVerdictAndWarningsOfTheReport() throws IOException {
    Path file = folder.resolve("both.html");
    Outcome outcome =
        Outcome.ofCommand(
            "replay",
            truncated(recording),
            "--model",
            model,
            "--inject",
            "all:burst=3@0",
            "--report",
            file);

    String verdict = new ReportPage(Files.readString(file)).verdict();
    assertThat(verdict)
        .startsWith(outcome.out().lines().findFirst().orElseThrow().replaceFirst("\\.$", ""));
    assertThat(List.of(verdict, outcome.out()))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("cut.rtcm3 is truncated", "the Gaussian bound does not hold"));
  }

  @Test
  void textFromOutsideCannotStartALineOrSteerTheTerminal() {
    String outside = "a\nb\u001b[2J";
    Document document = new Document(outside, Document.Tone.GOOD, outside);
    document.warn(outside);
    document.advise(outside);
    List<List<String>> rows = List.of(List.of(outside, outside));
    document
        .body()
        .heading(outside)
        .paragraph(outside)
        .bullets(List.of(outside))
        .facts(rows)
        .table(new Section.Table(rows.get(0), rows));

    assertThat(document.text()).doesNotContain("\u001b", "\nb");
  }

  @Test
  void aCalibrationCarriesItsWarningsAndItsOrigin() throws IOException {
    Path cut = truncated(recording);
    Path made = folder.resolve("short.yaml");
    ReportPage page = ReportPage.of(folder, "calibrate", cut, "--out", made);
    assertThat(page.tone()).isEqualTo("warn");
    assertThat(page.verdict())
        .contains("cut.rtcm3 is truncated", "Less than a day", "of data. The site is ");
    assertThat(page.text()).contains(sha256sum(cut), sha256sum(made), "sigmawatch calibrate");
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

  @Test
  void thePapersBudgetDoesNotBindTheMeasuredLevel() throws IOException {
    ReportPage page = replay(recording, "--config", config("integrity:\n  mtbs: 3600\n"));
    assertThat(page.tone()).as(page.verdict()).isEqualTo("good");
    assertThat(page.text()).contains("Integrity assured").doesNotContain("budget is not met");
  }

  @Test
  void aMissedBudgetIsRedAndSaidOnce() throws IOException {
    Path lax = config("integrity:\n  buffer_ratio: 1.2\n");
    ReportPage page = ReportPage.of(folder, "replay", recording, "--config", lax);
    assertThat(page.tone()).isEqualTo("bad");
    assertThat(page.verdict())
        .startsWith("The integrity budget is not met")
        .containsOnlyOnce("the worst P(HMI) is")
        .contains(NotAssured.NO_MODEL.meaning(), NotAssured.NO_MODEL.remedy());
  }

  @Test
  void anUndetectedFaultIsNotGreen() throws IOException {
    ReportPage page = replay(recording, "--inject", "C01:scale=1.01@1h+10m");
    assertThat(page.tone()).isEqualTo("warn");
    assertThat(page.verdict())
        .startsWith("1 fault was injected")
        .contains("C01:scale=1.01@3600+600 went undetected");
  }

  @Test
  void aFaultThatWasWithheldDidNotGoUndetected() throws IOException {
    ReportPage page = replay(recording, "--inject", "C01:step=20@3630+30");
    assertThat(page.verdict()).doesNotContain("undetected");
    assertThat(page.text())
        .contains("withheld in 1 epoch, first after 0 s", "of the satellite epochs: 1 by gate");
  }

  @Test
  void aLossyLinkIsNotCalledTooShortAndNothingTestedIsNotAssured() throws IOException {
    // Above this mask too few satellites are left to bridge the gaps.
    Path config =
        Files.writeString(folder.resolve("mask.yaml"), "monitor: {elevation_mask_deg: 40}");
    ReportPage page =
        replay(
            Needs.recording("ubx/20210809-115907-ubx-nmea-data.ubx"),
            "--config",
            config.toString());
    assertThat(page.verdict())
        .startsWith("Nothing was tested: the link lost data")
        .contains("The link is losing data: 42")
        .doesNotContain("too short");
    assertThat(page.text())
        .contains("no claim: nothing was tested")
        .doesNotContain("Integrity assured");
  }

  @Test
  void theCusumChartNamesItsSatellitesItsCapAndTheInjection() throws IOException {
    ReportPage page = replay(recording, "--inject", "C01:step=20@3600");
    assertThat(page.text()).containsPattern("capped at 45, the highest was \\d{2,}\\.\\d");
    assertThat(page.series("Variance monitor", "Alarm").at("/labels/0").asText())
        .matches("C01 \\d{2,}\\.\\d");
    assertThat(page.series("Variance monitor", "C01").get("y")).isNotEmpty();
    assertThat(page.series("Variance monitor", "Quiet satellites").at("/labels/0").asText())
        .isEqualTo("C02");
    JsonNode onset = page.figure("Protection levels").at("/rules/0");
    assertThat(onset.get("name").asText()).isEqualTo("C01 step");
    assertThat(onset.get("value").asDouble())
        .isEqualTo(Axis.valueOf(Scenario.DEFAULT_START) + 3600);
  }

  @Test
  void tailsBeyondTheBoundAreAllDrawnAndSaid() throws IOException {
    ReportPage page = replay(recording, "--inject", "all:burst=3@0");
    assertThat(page.verdict()).contains("the Gaussian bound does not hold");
    JsonNode shares = page.series("Tails", "Measured").get("y");
    double smallest = shares.get(shares.size() - 1).asDouble();
    for (int rank = 1; rank <= 1000; rank++) {
      assertThat(Math.round(shares.get(shares.size() - rank).asDouble() / smallest))
          .isEqualTo(rank);
    }
  }

  /** Half an hour whose time tags have no week, with the receiver's own look angles. */
  private static List<StationReport> undatedReports() {
    List<StationReport> reports = new ArrayList<>();
    Replay.Data data =
        listener -> {
          Simulator simulator = new Simulator(new Scenario().intervalSeconds(10).noiseRatio(0.5));
          listener.accept(PositionMessage.stated(simulator.position()));
          while (simulator.elapsedSeconds() <= 1800) {
            Epoch epoch = simulator.next();
            GpsTime undated = GpsTime.of(GpsTime.UNDATED_WEEK, epoch.time().secondsOfWeek());
            listener.accept(
                new EpochMessage(new Epoch(undated, epoch.satellites(), false, epoch.smoothing())));
            for (int i = 0; i < epoch.satellites().size(); i++) {
              listener.accept(
                  new LookAnglesMessage(
                      epoch.satellites().get(i).satellite(),
                      new LookAngles(i, 0.2 + 0.02 * i),
                      true));
            }
          }
        };
    new Replay(
            MonitorSettings.DEFAULTS,
            IntegritySettings.DEFAULTS,
            NoiseModel.DEFAULT,
            null,
            List.of())
        .run(data, reports::add, notice -> {});
    return reports;
  }

  private static ReportPage pageOf(Stream<ReplayedEpoch> epochs) {
    ReplayFindings findings =
        new ReplayFindings(new Tally(), NoiseModel.DEFAULT, List.of(), new RunNotices());
    ReplayFigures report = new ReplayFigures();
    epochs.forEach(
        epoch -> {
          findings.tally().add(epoch);
          report.add(epoch);
        });
    return new ReportPage(HtmlRenderer.render(findings.document("a test", null, report)));
  }

  @Test
  void anUndatedRecordingIsDrawnInMinutes() throws IOException {
    ReportPage page = pageOf(undatedReports().stream().map(ReplayedEpoch::asMeasured));
    JsonNode levels = page.figure("Protection levels");
    assertThat(levels.at("/x/label").asText()).contains("Minutes", "no date");
    assertThat(levels.at("/x/max").asDouble()).isEqualTo(30);
    assertThat(levels.at("/series/0/y").valueStream().filter(JsonNode::isNumber))
        .hasSizeGreaterThan(100);
  }

  @Test
  void anErrorAboveItsLevelLeadsTheVerdictAndStandsOutInTheStanfordDiagram() throws IOException {
    List<StationReport> reports = undatedReports();
    StationReport last = reports.remove(reports.size() - 1);
    PositionError wild = new PositionError(2 * last.levels().verticalMeters(), 0);
    ReportPage page =
        pageOf(
            Stream.concat(
                reports.stream().map(ReplayedEpoch::asMeasured),
                Stream.of(new ReplayedEpoch(last, null, wild, List.of()))));
    assertThat(page.tone()).isEqualTo("bad");
    assertThat(page.verdict())
        .startsWith("The error was above its protection level in 1 epoch")
        .contains("reached 2.0 times");
    JsonNode marks = page.series("Vertical: some errors are above", "Error above its level");
    assertThat(marks.get("style").asText()).isEqualTo("marks");
    assertThat(marks.get("x")).hasSize(1);
  }
}
