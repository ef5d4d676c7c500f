package dev.sigmawatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.publish.guidance.GuidanceReader;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayCommandTest {
  @TempDir Path folder;

  private static Path str24() {
    return Needs.recording("rtcm/dropped-packets-STR24.rtcm3");
  }

  /** The lines of a replay, with their sequence numbers and CRCs checked. */
  private static List<JsonNode> json(Object... arguments) throws IOException {
    Outcome outcome =
        Outcome.ofCommand(
            Stream.concat(Stream.of("replay", "--json"), Stream.of(arguments)).toArray());
    assertThat(outcome.status()).as(outcome.err()).isZero();
    GuidanceReader reader =
        new GuidanceReader(
            new ByteArrayInputStream(outcome.out().getBytes(StandardCharsets.UTF_8)));
    List<JsonNode> lines = new ArrayList<>();
    for (long left = outcome.out().lines().count(); left > 0; left--) {
      lines.add(reader.next());
    }
    return lines;
  }

  @Test
  void aRealStreamIsAvailableOnePeriodAfterItsOrbitsAndItsLevelsCanBeRecomputed()
      throws IOException {
    List<JsonNode> statuses = json(str24()).stream().filter(line -> line.has("state")).toList();
    JsonNode withOrbits =
        statuses.stream()
            .filter(status -> !status.get("reasons").toString().contains("no_orbits"))
            .findFirst()
            .orElseThrow();
    List<JsonNode> available =
        statuses.stream()
            .filter(status -> status.get("state").asText().equals("available"))
            .toList();
    assertThat(
            available.get(0).get("gps_tow_s").asDouble() - withOrbits.get("gps_tow_s").asDouble())
        .isBetween(200.0, 210.0);
    assertThat(available).hasSizeGreaterThan(1000);
    for (JsonNode status : available) {
      assertThat(status.get("vpl_m").asDouble()).isCloseTo(level(status, 2), withinPercentage(0.5));
      assertThat(status.get("hpl_m").asDouble())
          .isCloseTo(level(status, 0, 1), withinPercentage(0.5));
    }
  }

  /** The textbook form, with a column for each clock and a general matrix inverse. */
  private static double level(JsonNode status, int... axes) {
    List<JsonNode> used =
        status
            .get("satellites")
            .valueStream()
            .filter(one -> one.get("state").asText().equals("ok"))
            .toList();
    List<Character> systems =
        used.stream().map(one -> one.get("id").asText().charAt(0)).distinct().toList();
    double[][] rows = new double[used.size()][3 + systems.size()];
    for (int i = 0; i < rows.length; i++) {
      double azimuth = Math.toRadians(used.get(i).get("azimuth_deg").asDouble());
      double elevation = Math.toRadians(used.get(i).get("elevation_deg").asDouble());
      double weight = 1 / used.get(i).get("sigma_inflated_m").asDouble();
      rows[i][0] = weight * Math.cos(elevation) * Math.sin(azimuth);
      rows[i][1] = weight * Math.cos(elevation) * Math.cos(azimuth);
      rows[i][2] = weight * Math.sin(elevation);
      rows[i][3 + systems.indexOf(used.get(i).get("id").asText().charAt(0))] = weight;
    }
    RealMatrix design = MatrixUtils.createRealMatrix(rows);
    RealMatrix covariance = MatrixUtils.inverse(design.transposeMultiply(design));
    RealMatrix solution = covariance.multiplyTransposed(design);
    double variance = 0;
    double measuredSquare = 0;
    double constantVariance = 0;
    for (int axis : axes) {
      double measured = 0;
      for (int i = 0; i < rows.length; i++) {
        JsonNode one = used.get(i);
        double gain = solution.getEntry(axis, i) / one.get("sigma_inflated_m").asDouble();
        measured += gain * one.get("noise_m").asDouble();
        constantVariance += Math.pow(gain * one.get("sigma_constant_m").asDouble(), 2);
      }
      variance += covariance.getEntry(axis, axis);
      measuredSquare += measured * measured;
    }
    double multiplier = status.get("k_ff").asDouble();
    double buffer = status.get("buffer_ratio").asDouble();
    return Math.max(
        multiplier * Math.sqrt(variance),
        Math.sqrt(measuredSquare) + multiplier * buffer * Math.sqrt(constantVariance));
  }

  @ParameterizedTest
  @CsvSource({
    "rtcm/base_all.rtcm3, sigmawatch calibrate",
    "rtcm/week-rollover-STR17.rtcm3, No alarm",
    "rtcm/testglo.rtcm3, the recording is too short",
    "rtcm/pygpsdata-rtcm3.log, no_orbits",
    "rtcm/ublox-zed-f9t-rtcm3.log, smoothed_code",
    "ubx/ublox-neo-m8t.log, the data is single-frequency"
  })
  void theSummaryGivesTheResultOrItsTrueReason(String recording, String words) {
    Outcome outcome = Outcome.ofCommand("replay", Needs.recording(recording));
    assertThat(outcome.status()).isZero();
    assertThat(outcome.out()).contains(words);
  }

  @Test
  void aModelFromCalibrateLetsReplayTimeAnInjectedFault() throws IOException {
    Path model = folder.resolve("model.yaml");
    Path report = folder.resolve("report.html");
    Outcome calibrated =
        Outcome.ofCommand("calibrate", str24(), "--out", model, "--report", report);
    assertThat(calibrated.out()).contains("fast monitor", "stays the default");
    assertThat(report).content().contains("Calibrated the fast monitor alone", "Stanford");

    Path samples = folder.resolve("samples.csv");
    List<JsonNode> lines =
        json(
            str24(),
            "--model",
            model,
            "--inject",
            "J01:step=60@500",
            "--samples",
            samples,
            "--report",
            report);
    JsonNode summary = lines.get(lines.size() - 1);
    assertThat(summary.get("withheld").asDouble()).isBetween(1e-6, 0.01);
    assertThat(summary.at("/injections/0/withheld_after_s").asDouble(-1)).isZero();
    assertThat(summary.get("alarms").asInt()).isEqualTo(1);
    assertThat(summary.at("/injections/0/detections/0/time_to_detect_s").asDouble(-1)).isZero();
    assertThat(Files.readAllLines(samples))
        .hasSize(summary.get("samples").asInt() + 1)
        .startsWith(
            "gps_week,gps_tow_s,satellite,signals,elevation_deg,noise_m,sigma_nominal_m,z,cusum,azimuth_deg,cn0_dbhz");
    for (String row : Files.readAllLines(samples).subList(1, 20)) {
      assertThat(Double.parseDouble(row.split(",", -1)[9])).isBetween(0.0, 360.0);
      assertThat(Double.parseDouble(row.split(",", -1)[10])).isBetween(20.0, 60.0);
    }
    assertThat(report).content().contains("Injected J01:step=60@500: time to detect");
  }

  @Test
  void whatCouldNotWorkIsRefusedBeforeAnythingIsWritten() throws IOException {
    Path input = Files.copy(Needs.recording("rtcm/testglo.rtcm3"), folder.resolve("input"));
    assertRefused("is not monitored", "replay", input, "--inject", "E05:scale=3@0");
    assertRefused(
        "no satellite is monitored from second 9999",
        "replay",
        input,
        "--inject",
        "all:step=3@9999");
    assertRefused("would be overwritten", "replay", input, "--samples", input);
    assertRefused(
        "folder does not exist", "replay", input, "--report", folder.resolve("absent/report.html"));
    assertRefused("no such file", "replay", folder.resolve("absent"));
    assertRefused("too little data", "calibrate", input, "--out", folder.resolve("model.yaml"));
    assertRefused(
        "no_orbits",
        "calibrate",
        Needs.recording("rtcm/pygpsdata-rtcm3.log"),
        "--out",
        folder.resolve("model.yaml"));
    assertThat(input).hasSameBinaryContentAs(Needs.recording("rtcm/testglo.rtcm3"));
    assertThat(folder.resolve("model.yaml")).doesNotExist();
  }

  private static void assertRefused(String cause, Object... arguments) {
    Outcome.assertRefused(Outcome.ofCommand(arguments), cause);
  }
}
