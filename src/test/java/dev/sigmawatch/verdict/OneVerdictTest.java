package dev.sigmawatch.verdict;

import static dev.sigmawatch.verdict.Row.ASSURED;
import static dev.sigmawatch.verdict.Row.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.guidance.GuidanceServer;
import dev.sigmawatch.publish.guidance.GuidanceSettings;
import dev.sigmawatch.publish.page.ServedPage;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.report.ReplayFindings;
import dev.sigmawatch.report.RunNotices;
import dev.sigmawatch.testing.Browser;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds every output against the guidance line, for one station in each {@link Situation}. */
class OneVerdictTest {
  private static final Path RULES = Path.of("config/prometheus-rules.yml").toAbsolutePath();

  private static final Set<String> PICTURED =
      Set.of(
          "healthy", "latch-over-limit", "smoothed-latch", "approach-over-limit", "check-failed");

  private static final List<Row> ROWS = new ArrayList<>();
  private static List<String> guidanceLines;
  private static ServedPage served;
  private static Browser browser;

  @BeforeAll
  static void publish() throws IOException {
    List<Situation> situations = Situation.all();
    List<StationStatus> statuses = situations.stream().map(Situation::status).toList();
    GuidanceSettings settings =
        new GuidanceSettings(new InetSocketAddress("127.0.0.1", 0), List.of(), null, 9);
    try (GuidanceServer server =
            GuidanceServer.start(settings, IntegritySettings.DEFAULTS, statuses, HostClock.SYSTEM);
        GuidanceClient client = new GuidanceClient(server.address().getPort(), () -> "")) {
      for (Situation situation : situations) {
        ROWS.add(
            new Row(
                situation,
                client.await(line -> line.path("station").asText().equals(situation.id()))));
      }
      guidanceLines = client.text().subList(0, 1 + situations.size());
    }
    served = new ServedPage(statuses, null, StoredState.NONE, HostClock.SYSTEM);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
    served.close();
  }

  @Test
  void theTableNamesAllThatTheGuidanceLineHoldsAgainstAService() {
    for (Row row : ROWS) {
      List<String> named = new ArrayList<>();
      for (String list : List.of("/reasons", "/not_assured", "/approaches/0/reasons")) {
        row.line().at(list).forEach(code -> named.add(code.asText()));
      }
      named.remove(UNAVAILABLE);
      assertThat(row.codes()).as(row.id()).containsAll(named);
      assertThat(row.line().get("alarms").isEmpty())
          .as(row.id())
          .isEqualTo(!row.codes().contains("alarm") && !row.codes().contains("carrier_alarm"));
      assertThat(row.line().get("smoothed_alarms").isEmpty())
          .as(row.id())
          .isEqualTo(!row.codes().contains("smoothed_alarm"));
    }
  }

  @Test
  void theOverview() throws IOException {
    open("", 1280, "overview");
    for (Row row : ROWS) {
      String line = "#overview-rows tr:has(a[href$='=" + row.id() + "'])";
      String state = browser.texts(line + "." + row.tone() + " .signed").toString();
      assertThat(state)
          .as(row.id())
          .isEqualTo("[" + row.headline().replace("available, ", "") + "]");
      assertThat(causesIn(line)).as(row.id()).containsExactlyInAnyOrderElementsOf(row.codes());
    }
    long up = ROWS.stream().filter(row -> !row.station().equals(UNAVAILABLE)).count();
    long stopped = ROWS.stream().filter(row -> !row.approach().equals(row.station())).count();
    assertThat(browser.texts(".warn #headline").get(0))
        .startsWith(up + " of " + ROWS.size() + " stations available")
        .endsWith(stopped + " approaches unavailable");
    open("", 360, "overview-phone");
    assertFits(360);
  }

  @Test
  void eachStationsPageOnAPhone() throws IOException {
    for (Row row : ROWS) {
      open("?station=" + row.id(), 360, PICTURED.contains(row.id()) ? row.id() + "-phone" : null);
      assertThat(browser.texts("#verdict." + row.tone() + " #headline"))
          .as(row.id())
          .containsExactly(Cause.sentence(row.headline()).replace(".", ""));
      assertThat(causesIn("#verdict"))
          .as(row.id())
          .containsExactlyInAnyOrderElementsOf(row.codes());
      assertThat(browser.texts("#approach-rows .signed"))
          .as(row.id())
          .containsExactly(row.approach());
      if (!row.approach().equals(UNAVAILABLE)) {
        assertThat(browser.texts("#approach-rows small").get(0))
            .as(row.id())
            .startsWith(
                row.codes().contains("look_ahead")
                    ? "Will not hold for 150"
                    : "Will hold for at least 150");
      }
      if (row.situation().status().calibration() != null) {
        assertThat(browser.texts("#model").get(0))
            .contains("3.0 days", "h of data left", "more of data, the station", "The site is");
      }
      if (row.codes().contains("position_offset")) {
        assertThat(browser.texts("#stages .warn b")).containsExactly("13.0 m off", "aged");
        assertThat(browser.texts("#case-facts, #model-facts").toString())
            .containsPattern("east.3.00, north..4.00, up.12.00")
            .contains("z RMS, GPS1.31");
      }
      assertFits(360);
    }
    assertThat(browser.consoleProblems()).isEmpty();
  }

  @Test
  void watch() throws Exception {
    List<String> printed =
        watched().lines().map(line -> line.substring("00:00:00 ".length())).toList();
    for (Row row : ROWS) {
      List<String> own = printed.stream().filter(line -> line.startsWith(row.id() + " ")).toList();
      assertThat(watchedState(own.get(0))).as(own.get(0)).isEqualTo(row.station());
      assertThat(matches(String.join("\n", own), " cause +(\\w+): "))
          .as(row.id())
          .containsExactlyInAnyOrderElementsOf(row.codes());
      assertThat(
              printed.stream()
                  .filter(line -> line.startsWith(row.id() + "/rwy27 "))
                  .map(OneVerdictTest::watchedState)
                  .limit(1))
          .as(row.id())
          .isEqualTo(row.station().equals(UNAVAILABLE) ? List.of() : List.of(row.approach()));
    }
  }

  @Test
  void theProbes() throws Exception {
    HttpClient http = HttpClient.newHttpClient();
    for (Row row : ROWS) {
      boolean latchesKnown = !row.codes().contains("latches_lost");
      Map<String, Boolean> ready =
          Map.of(
              "",
              !row.station().equals(UNAVAILABLE) && latchesKnown,
              "&require=assured",
              row.station().equals(ASSURED),
              "&approach=rwy27",
              !row.approach().equals(UNAVAILABLE) && latchesKnown,
              "&approach=rwy27&require=assured",
              row.approach().equals(ASSURED));
      for (String query : ready.keySet()) {
        URI address = URI.create(served.address() + "readyz?station=" + row.id() + query);
        HttpResponse<String> answer =
            http.send(
                HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as("%s", address).isEqualTo(ready.get(query) ? 200 : 503);
        assertThat(
                answer
                    .body()
                    .contains(row.id() + ": " + row.codes().stream().findFirst().orElse("")))
            .as(answer.body())
            .isEqualTo(!ready.get(query));
      }
    }
  }

  @Test
  void theMetrics() {
    String scrape = served.scrape();
    for (Row row : ROWS) {
      String own =
          scrape
              .lines()
              .filter(
                  line -> line.contains("station=\"" + row.id() + "\"") && line.endsWith(" 1.0"))
              .collect(Collectors.joining("\n"));
      assertThat(matches(own, "sigmawatch_state\\{state=\"(\\w+)"))
          .containsExactly(wireName(row.station()));
      assertThat(matches(own, "approach_state\\{.*state=\"(\\w+)"))
          .containsExactly(wireName(row.approach()));
      assertThat(matches(own, "sigmawatch_cause\\{cause=\"(\\w+)"))
          .containsExactlyInAnyOrderElementsOf(row.codes());
      assertThat(own.contains("sigmawatch_available{"))
          .isEqualTo(!row.station().equals(UNAVAILABLE));
      assertThat(own.contains("approach_available{"))
          .isEqualTo(!row.approach().equals(UNAVAILABLE));
      assertThat(own.contains("integrity{state=\"assured\""))
          .isEqualTo(row.station().equals(ASSURED));
    }
  }

  /** Each station was assured in the first minute, and has been in its situation since. */
  @Test
  void theAlertRules(@TempDir Path folder) throws IOException {
    String rules = Files.readString(RULES);
    List<Map<String, String>> series = new ArrayList<>();
    for (String line :
        served.scrape().lines().filter(one -> one.matches("sigmawatch_.*station=.*")).toList()) {
      String name = line.substring(0, line.lastIndexOf(' '));
      String value = line.substring(name.length() + 1);
      String first = name.contains("integrity{state=\"assured\"") ? "1" : value;
      if (rules.contains(name.substring(0, name.indexOf('{')))) {
        series.add(Map.of("series", name, "values", first + " " + value + "x12"));
      }
    }
    List<String> alerts = new ArrayList<>();
    List<String> woken = new ArrayList<>();
    for (Row row : ROWS) {
      row.situation()
          .alerts()
          .forEach(
              alert ->
                  alerts.add(
                      "{station=\"" + row.id() + "\", alertname=\"Sigmawatch" + alert + "\"}"));
      if (!row.station().equals(ASSURED)) {
        woken.add("{station=\"" + row.id() + "\"}");
      }
    }
    List<Object> checks =
        List.of(
            expectation("group by (station, alertname) (ALERTS{alertstate='firing'})", alerts),
            expectation(
                "group by (station) (ALERTS{alertstate='firing', severity='critical'})"
                    + " unless on (station) sigmawatch_integrity{state='assured'} == 1",
                woken));
    Path file = folder.resolve("test.json");
    new ObjectMapper()
        .writeValue(
            file.toFile(),
            Map.of(
                "rule_files", List.of(RULES.toString()),
                "tests",
                    List.of(
                        Map.of(
                            "interval",
                            "1m",
                            "input_series",
                            series,
                            "promql_expr_test",
                            checks))));
    Outcome promtool = Outcome.ofProgram(Needs.program("promtool"), "test", "rules", file);
    assertThat(promtool.out() + promtool.err()).contains("SUCCESS");
  }

  @Test
  void replaysReport() {
    for (Row row : ROWS.stream().filter(one -> one.situation().isReplayable()).toList()) {
      Tally tally = new Tally();
      row.situation().reports().forEach(tally);
      String report =
          new ReplayFindings(tally, NoiseModel.DEFAULT, List.of(), new RunNotices())
              .document("run", null, null)
              .text();
      assertThat(matches(report, "(?m)^ *(?:Station|Approach rwy27) +[\\d.]+% +[\\d.]+% +(.+?) *$"))
          .as(report)
          .containsExactly(row.station(), row.approach());
      assertThat(matches(report, "(?:Station|Approach rwy27), (\\w+) (?:in|at) "))
          .as(report)
          .containsAll(row.codes());
    }
  }

  private static Map<String, Object> expectation(String query, List<String> labels) {
    return Map.of(
        "expr",
        query,
        "eval_time",
        "12m",
        "exp_samples",
        labels.stream().map(one -> Map.of("labels", one, "value", 1)).toList());
  }

  /** What watch prints when it is sent the guidance port's lines. */
  private static String watched() throws Exception {
    try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      CompletableFuture<Outcome> watch =
          CompletableFuture.supplyAsync(
              () -> Outcome.ofCommand("watch", port.getLocalPort(), "--no-reconnect"));
      try (Socket socket = port.accept()) {
        socket
            .getOutputStream()
            .write((String.join("\n", guidanceLines) + "\n").getBytes(StandardCharsets.UTF_8));
      }
      return watch.get(60, TimeUnit.SECONDS).out();
    }
  }

  private static String watchedState(String line) {
    String claim =
        line.contains("  assured")
            ? ", assured"
            : line.contains("  not assured: ") ? ", not assured" : "";
    return line.split(" ")[1] + claim;
  }

  private static String wireName(String state) {
    return state.replace("available, ", "").replace(' ', '_');
  }

  private static List<String> matches(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static void open(String query, int width, String screenshot) throws IOException {
    browser = browser == null ? new Browser() : browser;
    browser.resize(width, 900);
    browser.open(served.address() + query);
    browser.awaitText("#headline", "(?!Connecting|No contact).*");
    if (screenshot != null) {
      browser.screenshot(screenshot);
    }
  }

  private static List<String> causesIn(String selector) {
    Object codes =
        browser.script(
            "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.dataset.cause)",
            selector + " [data-cause]");
    return ((List<?>) codes).stream().map(String::valueOf).toList();
  }

  private static void assertFits(int width) {
    assertThat(browser.script("return document.documentElement.scrollWidth"))
        .as(browser.address())
        .isEqualTo((long) width);
  }
}
