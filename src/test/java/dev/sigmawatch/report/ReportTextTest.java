package dev.sigmawatch.report;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a report must say, on a simulated station whose healthy report is green. */
class ReportTextTest extends CalibratedSite {
  @Test
  void aHealthyReplayIsGreen() throws IOException {
    ReportPage page = replay(recording);
    assertThat(page.tone()).as(page.verdict()).isEqualTo("good");
    assertThat(page.text()).contains("Integrity assured", "The Gaussian bound holds");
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
  void anotherStationsModelIsNotGreen() throws IOException {
    Path elsewhere =
        simulate("far.rtcm3", "--interval", 30, "--position", "-2764129,4787610,3170374");
    ReportPage page = replay(elsewhere);
    assertThat(page.tone()).isNotEqualTo("good");
    assertThat(page.verdict()).contains("The model was calibrated at a position");
  }

  @Test
  void aRecordingWithAGapIsNotGreen() throws IOException {
    Path file = simulate("gap.rtcm3", "--interval", 30, "--duration", 7_200);
    long resumes = Files.size(simulate("resumed.rtcm3", "--interval", 30, "--duration", 7_290));
    byte[] whole = Files.readAllBytes(recording);
    Files.write(file, Arrays.copyOfRange(whole, (int) resumes, whole.length), APPEND);

    ReportPage page = replay(file);
    assertThat(page.tone()).isEqualTo("warn");
    assertThat(page.verdict()).contains("Gaps in the recording caused 1 outage");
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
