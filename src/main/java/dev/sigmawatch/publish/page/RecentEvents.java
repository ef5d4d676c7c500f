package dev.sigmawatch.publish.page;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.store.JournalEntry;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A station's latest alarms, clears, resets and warnings. */
final class RecentEvents {
  private static final int MAX_ROWS = 100;

  /** So that a run of warnings cannot push the alarms out. */
  private static final int MAX_WARNINGS = 20;

  private static final String WARNING = MonitorEvent.Type.WARNING.wireName();

  /**
   * One row of the page's journal.
   *
   * @param number tells apart two rows that read the same
   * @param logged the time that the page shows: UTC by the host's clock, as in the stored journal
   * @param time of an event, its epoch, by which the page asks for the evidence
   */
  private record Row(
      long number,
      String type,
      Instant logged,
      GpsTime time,
      @Nullable Satellite satellite,
      @Nullable String monitor,
      String cause) {}

  private final List<Row> oldestFirst = new ArrayList<>();
  private long added;

  void add(MonitorEvent event, Instant logged) {
    String cause = event.detector() + ", " + finding(event);
    add(event.type().wireName(), logged, event.time(), event.satellite(), event.detector(), cause);
  }

  private static String finding(MonitorEvent event) {
    if (event.type() == MonitorEvent.Type.CLEAR) {
      return "tested clean";
    }
    // An earlier release journalled dead data by its movement, in meters.
    if (event.statistic() < event.threshold()) {
      return event.finding("%.3f under %.3f");
    }
    return event.finding(event.threshold() % 1 == 0 ? "%.1f over %.0f" : "%.1f over %.1f");
  }

  void restore(JournalEntry entry) {
    if (entry instanceof JournalEntry.Event stored) {
      add(stored.event(), stored.logged());
    } else if (entry instanceof JournalEntry.Action action) {
      GpsTime time = GpsTime.ofUtc(action.logged());
      add(
          action.type(),
          action.logged(),
          time,
          action.satellite(),
          null,
          Text.printable(action.describe()));
    }
  }

  private void add(
      String type,
      Instant logged,
      GpsTime time,
      @Nullable Satellite satellite,
      @Nullable String monitor,
      String cause) {
    oldestFirst.add(new Row(++added, type, logged, time, satellite, monitor, cause));
    List<Row> warnings = oldestFirst.stream().filter(kept -> kept.type().equals(WARNING)).toList();
    if (warnings.size() > MAX_WARNINGS) {
      oldestFirst.remove(warnings.get(0));
    } else if (oldestFirst.size() > MAX_ROWS) {
      oldestFirst.remove(0);
    }
  }

  /** Newest first. */
  void write(JsonWriter json) {
    json.beginArray();
    for (int i = oldestFirst.size() - 1; i >= 0; i--) {
      Row row = oldestFirst.get(i);
      json.beginObject();
      json.name("number").value(row.number());
      json.name("type").text(row.type());
      json.name("logged").text(row.logged().truncatedTo(ChronoUnit.SECONDS));
      json.name("time_s").rounded(row.time().nanos() / 1e9, 0);
      json.name("satellite").text(row.satellite());
      json.name("monitor").text(row.monitor());
      json.name("cause").text(row.cause());
      json.endObject();
    }
    json.endArray();
  }
}
