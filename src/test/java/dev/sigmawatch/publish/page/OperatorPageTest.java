package dev.sigmawatch.publish.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.page.StationHistory.LevelHistory;
import dev.sigmawatch.publish.page.StationHistory.SampleHistory;
import dev.sigmawatch.publish.web.Page.Reply;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.testing.SimulatedClock;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class OperatorPageTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final GpsTime START = GpsTime.of(2313, 0);
  private static final Satellite G07 = Satellite.parse("G07");

  private final Statuses first = new Statuses("a");
  private final Statuses second = new Statuses("b");
  private final OperatorPage page =
      new OperatorPage(
          List.of(first.beforeData(), second.beforeData()),
          () -> 0,
          RelayTraffic.NONE,
          StoredState.NONE,
          HostClock.SYSTEM);

  @Test
  void servesOnlyItsOwnFiles() {
    assertThat(page.get("/", Map.of()).contentType()).startsWith("text/html");
    assertThat(page.get("/page/page.js", Map.of()).contentType()).startsWith("text/javascript");
    for (String path :
        List.of("/page/Assets.class", "/page/../page.js", "/page/", "/page/history")) {
      assertThat(page.get(path, Map.of())).as(path).isNull();
    }
  }

  @Test
  void expiredEpochIsUnavailableInBothViews() throws IOException {
    page.onStatus(first.next());
    page.onStatus(second.lifetime(Duration.ZERO).next());
    JsonNode overview = JSON.readTree(page.event(Map.of())).get("overview");
    assertThat(overview.findValuesAsText("headline"))
        .containsExactly("available, assured", "unavailable");
    assertThat(overview.findValuesAsText("ok")).containsExactly("8", "0");
    JsonNode station = JSON.readTree(page.event(Map.of("station", "b"))).get("station");
    assertThat(station.get("state").asText()).isEqualTo("unavailable");
    assertThat(station.get("vpl_m").isNull()).isTrue();
  }

  @Test
  void journalGoesOnFromTheStoredOne() throws IOException {
    page.restoreJournal(
        "a", List.of(new JournalEntry.Reset(1, Instant.now(), G07, false, "new cable", null)));
    page.onStatus(first.alarm("G07").next());
    JsonNode journal = JSON.readTree(page.event(Map.of("station", "a"))).get("journal");
    assertThat(journal.findValuesAsText("cause"))
        .containsExactly("variance, 31.3 over 30", "new cable");
  }

  @Test
  void evidenceNeedsAWellNamedAlarmAndSaysWhyThereIsNone() throws IOException {
    Reply reply = page.get("/page/evidence", Map.of("station", "a", "time", "1400000000"));
    assertThat(JSON.readTree(reply.body()).get("missing").asText()).contains("state folder");

    for (Map<String, String> query :
        List.of(
            Map.of("station", "other", "time", "1"),
            Map.of("station", "a"),
            Map.of("station", "a", "time", "99999999999999999999"),
            Map.of("station", "a", "time", "1", "satellite", "../G07"))) {
      assertThat(page.get("/page/evidence", query)).as("%s", query).isNull();
    }
  }

  @Test
  void aClearReadsTestedClean() throws IOException {
    RecentEvents events = new RecentEvents();
    events.add(
        new MonitorEvent(MonitorEvent.Type.CLEAR, START, G07, "variance", 30.2, 30), Instant.EPOCH);
    assertThat(written(events::write).at("/0/cause").asText()).isEqualTo("variance, tested clean");
  }

  @Test
  void aSlowStreamIsNotBlamedBeforeItsSecondEpochIsOverdue() throws IOException {
    SimulatedClock clock = new SimulatedClock();
    Statuses slow =
        new Statuses("a").clock(clock).interval(Double.NaN).lifetime(Duration.ofSeconds(2));
    OperatorPage timed =
        new OperatorPage(
            List.of(slow.beforeData()), () -> 0, RelayTraffic.NONE, StoredState.NONE, clock);
    timed.onStatus(slow.beforeData());
    clock.advanceSeconds(29);
    assertWaiting(timed, "first");
    timed.onStatus(slow.next());
    clock.advanceSeconds(29);
    assertWaiting(timed, "second");

    clock.advanceSeconds(12);
    JsonNode station = JSON.readTree(timed.event(Map.of())).get("station");
    assertThat(station.at("/verdict/tone").asText()).isEqualTo("bad");
    assertThat(station.at("/stages/0/health").asText()).isEqualTo("bad");
  }

  private static void assertWaiting(OperatorPage page, String epoch) throws IOException {
    JsonNode station = JSON.readTree(page.event(Map.of())).get("station");
    assertThat(station.get("state").asText()).isEqualTo("unavailable");
    assertThat(station.at("/verdict/causes/0/meaning").asText())
        .startsWith("Waiting for the " + epoch);
    assertThat(station.get("stages").findValuesAsText("health")).doesNotContain("bad");
  }

  @Test
  void theLevelsReachThePresentDuringAnOutage() throws IOException {
    SimulatedClock clock = new SimulatedClock();
    first.clock(clock).lifetime(Duration.ofSeconds(2));
    OperatorPage timed =
        new OperatorPage(
            List.of(first.beforeData()), () -> 0, RelayTraffic.NONE, StoredState.NONE, clock);
    timed.onStatus(first.next());
    assertThat(levels(timed)).singleElement().asString().endsWith("false]");

    clock.advance(Duration.ofMinutes(10));
    assertThat(levels(timed)).hasSize(11).allMatch(row -> row.get(3).asBoolean());
    clock.advance(Duration.ofDays(2));
    assertThat(levels(timed)).hasSize(1440).allMatch(row -> row.get(3).asBoolean());
  }

  private static JsonNode levels(OperatorPage page) throws IOException {
    return JSON.readTree(page.get("/page/history", Map.of("station", "a")).body()).get("levels");
  }

  @Test
  void warningsDoNotPushAlarmsOutOfTheJournal() throws IOException {
    RecentEvents events = new RecentEvents();
    for (int i = 0; i < 1000; i++) {
      MonitorEvent.Type type = i < 200 ? MonitorEvent.Type.ALARM : MonitorEvent.Type.WARNING;
      events.add(new MonitorEvent(type, START.plusSeconds(i), G07, "fast", 50, 45), Instant.EPOCH);
    }
    assertThat(written(events::write).findValuesAsText("type"))
        .hasSize(100)
        .filteredOn("alarm"::equals)
        .hasSize(80);
  }

  @Test
  void levelsKeepTheWorstOfEachMinuteForADay() throws IOException {
    LevelHistory history = new LevelHistory();
    for (int second = 0; second < 2 * 86_400; second += 10) {
      history.add(START.plusSeconds(second), new ProtectionLevels(second % 60 == 20 ? 9 : 5, 3));
    }
    history.add(START.plusSeconds(1e7 + 600), null);
    history.add(START.plusSeconds(2 * 86_400 - 1), null);
    history.add(START.plusSeconds(2 * 86_400 + 60), new ProtectionLevels(4, 2));

    JsonNode rows = written(json -> history.write(json, Double.NaN));
    assertThat(rows).hasSize(1440);
    assertThat(rows.get(0).toString()).endsWith(",9.0,3.0,false]");
    assertThat(rows.get(1437).toString()).as("one bad epoch").endsWith(",9.0,3.0,true]");
    assertThat(rows.get(1438).toString()).as("no data").endsWith(",null,null,true]");
    assertThat(rows.get(1439).toString()).endsWith(",4.0,2.0,false]");
  }

  @Test
  void levelsAreRoundedUpToCentimetresAndVeryHighOnesToMetres() throws IOException {
    LevelHistory history = new LevelHistory();
    history.add(START, new ProtectionLevels(299.991, 0.001));
    history.add(START.plusSeconds(60), new ProtectionLevels(12_345.1, 300.001));

    JsonNode rows = written(json -> history.write(json, Double.NaN));
    assertThat(rows.get(0).toString()).endsWith(",300.0,0.01,false]");
    assertThat(rows.get(1).toString()).endsWith(",12346.0,301.0,false]");
  }

  @Test
  void samplesKeepTheLatestInOrder() throws IOException {
    SampleHistory history = new SampleHistory(2);
    for (int i = 1; i <= 5; i++) {
      history.add(new TestedSample(GpsTime.of(4000, i), G07, null, 45, 0, 1, -i, i));
    }
    JsonNode rows =
        written(
            json -> {
              history.writeRows(json.beginArray());
              json.endArray();
            });
    assertThat(rows).hasToString("[[2419200004,-4.0,4.0],[2419200005,-5.0,5.0]]");
  }

  private static JsonNode written(Consumer<JsonWriter> writer) throws IOException {
    JsonWriter json = new JsonWriter(100);
    writer.accept(json);
    return JSON.readTree(json.toBytes());
  }
}
