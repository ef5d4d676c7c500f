package dev.sigmawatch.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The Compose stack without containers: the image's command from the unpacked package, as a user
 * other than root, under a real Prometheus with the shipped configuration.
 */
class MonitoredDemoIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<Process> PROCESSES = new ArrayList<>();

  /**
   * These need an upload, a carrier alarm, or hours of calibration. RelayIT, OneVerdictTest and
   * SelfCalibrationTest see them.
   */
  private static final List<String> BEYOND_THE_DEMO =
      List.of(
          "sigmawatch_relay_upload_up",
          "sigmawatch_carrier_alarm",
          "sigmawatch_z_rms",
          "sigmawatch_model_age_seconds",
          "sigmawatch_model_offered");

  @TempDir static Path folder;
  private static RunningDaemon demo;
  private static String http;
  private static String prometheus;

  @BeforeAll
  static void startTheStack() throws IOException {
    Path prometheusProgram = Needs.program("prometheus");
    Unpacked deb = Unpacked.into(folder);
    List<String> command = new ArrayList<>(List.of("env", "--chdir=" + folder));
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(List.of("setpriv", "--reuid=10001", "--regid=10001", "--clear-groups"));
    }
    command.add(deb.launcher().toString());
    for (String word : dockerfileCommand("(?m)^CMD (.*)")) {
      command.add(word.replaceAll("0\\.0\\.0\\.0:\\d+", "127.0.0.1:0"));
    }
    command.addAll(List.of("--relay", "127.0.0.1:0"));
    demo = RunningDaemon.start(Map.of(), command);
    http = "127.0.0.1:" + demo.httpPort();
    String guidance = "127.0.0.1:" + demo.guidancePort();
    start("watch", List.of(deb.launcher().toString(), "watch", guidance));

    Files.copy(Path.of("config/prometheus-rules.yml"), folder.resolve("prometheus-rules.yml"));
    Files.writeString(
        folder.resolve("prometheus.yml"),
        Files.readString(Path.of("docker/prometheus.yml"))
            .replace("sigmawatch:9640", http)
            .replace("5s", "2s"));
    start(
        "prometheus",
        List.of(
            prometheusProgram.toString(),
            "--config.file=prometheus.yml",
            "--storage.tsdb.path=data",
            "--web.listen-address=127.0.0.1:0"));
    prometheus = awaitLogged("prometheus", "Listening on\" address=(\\S+)");
  }

  @AfterAll
  static void stopTheStack() throws InterruptedException {
    for (Process process : PROCESSES) {
      process.destroyForcibly().waitFor();
    }
    if (demo != null) {
      demo.close();
    }
  }

  @Test
  void watchShowsLevelsThenAnAlarmThenLevelsWithoutItAndPrometheusFiresTheRule() {
    String satellite = awaitLogged("watch", "(?s)VPL.* ALARM +(\\w+)");
    assertThat(awaitLogged("watch", "(?s) ALARM .*?VPL[^\n]*\n[^\n]* using +([^\n]*)\n"))
        .hasSizeGreaterThan(15)
        .doesNotContain(satellite);
    String firing = "ALERTS{alertstate='firing', alertname='SigmawatchSatelliteAlarm'}";
    patiently()
        .untilAsserted(
            () -> assertThat(query(firing).findValuesAsText("satellite")).contains(satellite));
  }

  @Test
  void everyDashboardQueryReturnsNumbers() throws IOException {
    List<String> queries =
        JSON.readTree(new File("config/grafana-dashboard.json")).findValuesAsText("expr");
    assertThat(queries).hasSizeGreaterThan(15);
    for (String expression : queries) {
      patiently()
          .untilAsserted(
              () ->
                  assertThat(query(expression.replace("$station", "demo")))
                      .as(expression)
                      .isNotEmpty()
                      .allMatch(series -> series.at("/value/1").asText().matches("-?[0-9].*")));
    }
  }

  @Test
  void everyMetricThatARuleNamesExists() throws IOException {
    String rules = Files.readString(Path.of("config/prometheus-rules.yml"));
    Matcher names = Pattern.compile("sigmawatch_\\w+").matcher(rules);
    while (names.find()) {
      if (!BEYOND_THE_DEMO.contains(names.group())) {
        patiently().alias(names.group()).until(() -> !query(names.group()).isEmpty());
      }
    }
  }

  @Test
  void theImagesHealthCheckPassesOnlyForAHealthyAnswer() throws IOException {
    Needs.program("curl");
    assertThat(healthCheck("/healthz")).isZero();
    assertThat(healthCheck("/absent")).isOne();
  }

  @Test
  void theLauncherBecomesJavaWhichLoadsThePackagedNativeLibrary() throws IOException {
    assertThat(Files.readString(Path.of("/proc/" + demo.pid() + "/comm"))).isEqualTo("java\n");
    String maps = "/proc/" + demo.pid() + "/maps";
    assertThat(Outcome.ofProgram("grep", "libnetty", maps).out())
        .contains("/usr/lib/sigmawatch/native/libnetty");
  }

  private static int healthCheck(String path) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("env", "SIGMAWATCH_HEALTH_URL=http://" + http + path));
    command.addAll(dockerfileCommand("(?m)^ +CMD (.*)"));
    return Outcome.ofProgram(command.toArray()).status();
  }

  private static List<String> dockerfileCommand(String pattern) throws IOException {
    Matcher line = Pattern.compile(pattern).matcher(Files.readString(Path.of("docker/Dockerfile")));
    assertThat(line.find()).isTrue();
    return List.of(JSON.readValue(line.group(1), String[].class));
  }

  private static void start(String name, List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(name + ".log").toFile())
            .start();
    PROCESSES.add(process);
  }

  /** The first group of the pattern, once the named process has printed a match. */
  private static String awaitLogged(String name, String pattern) {
    Path log = folder.resolve(name + ".log");
    Matcher match = Pattern.compile(pattern).matcher("");
    patiently()
        .untilAsserted(
            () -> {
              String text = Files.readString(log);
              assertThat(match.reset(text).find()).as("%s in %s", pattern, text).isTrue();
            });
    return match.group(1);
  }

  private static JsonNode query(String expression) throws IOException {
    String encoded = URLEncoder.encode(expression, StandardCharsets.UTF_8);
    URI uri = URI.create("http://" + prometheus + "/api/v1/query?query=" + encoded);
    try (var answer = uri.toURL().openStream()) {
      return JSON.readTree(answer).at("/data/result");
    }
  }

  /** Prometheus answers with an error until it is ready. */
  private static ConditionFactory patiently() {
    return await()
        .atMost(Duration.ofMinutes(3))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(250))
        .ignoreExceptionsInstanceOf(IOException.class);
  }
}
