package dev.sigmawatch.publish.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorKind;
import dev.sigmawatch.monitor.TestedSample;
import dev.sigmawatch.publish.JsonWriter;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.store.JournalEntry;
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
      new OperatorPage(List.of(first.beforeData(), second.beforeData()), () -> 0);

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
    assertThat(overview.findValuesAsText("reason")).containsExactly("null", "no_data");
    assertThat(overview.findValuesAsText("ok")).containsExactly("8", "0");
    JsonNode station = JSON.readTree(page.event(Map.of("station", "b"))).get("station");
    assertThat(station.get("state").asText()).isEqualTo("unavailable");
    assertThat(station.get("vpl_m").isNull()).isTrue();
  }

  @Test
  void journalGoesOnFromTheStoredOne() throws IOException {
    page.restoreJournal("a", List.of(new JournalEntry.Reset(1, Instant.now(), G07, "new cable")));
    page.onStatus(first.alarm("G07").next());
    JsonNode journal = JSON.readTree(page.event(Map.of("station", "a"))).get("journal");
    assertThat(journal.findValuesAsText("cause"))
        .containsExactly("variance, 31.3 over 30", "new cable");
  }

  @Test
  void warningsDoNotPushAlarmsOutOfTheJournal() throws IOException {
    RecentEvents events = new RecentEvents();
    for (int i = 0; i < 1000; i++) {
      MonitorEvent.Type type = i < 200 ? MonitorEvent.Type.ALARM : MonitorEvent.Type.WARNING;
      events.add(new MonitorEvent(type, START.plusSeconds(i), G07, MonitorKind.FAST, 50, 45));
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

    JsonNode rows = written(history::write);
    assertThat(rows).hasSize(1440);
    assertThat(rows.get(0).toString()).endsWith(",9.0,3.0,false]");
    assertThat(rows.get(1437).toString()).as("one bad epoch").endsWith(",9.0,3.0,true]");
    assertThat(rows.get(1438).toString()).as("no data").endsWith(",null,null,true]");
    assertThat(rows.get(1439).toString()).endsWith(",4.0,2.0,false]");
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
