package dev.sigmawatch.publish.page;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.publish.JsonWriter;
import java.util.ArrayList;
import java.util.List;

/** A station's latest alarms, clears and warnings. */
final class RecentEvents {
  private static final int MAX_EVENTS = 100;

  /** So that a run of warnings cannot push the alarms out. */
  private static final int MAX_WARNINGS = 20;

  private final List<MonitorEvent> oldestFirst = new ArrayList<>();

  void add(MonitorEvent event) {
    oldestFirst.add(event);
    List<MonitorEvent> warnings =
        oldestFirst.stream().filter(kept -> kept.type() == MonitorEvent.Type.WARNING).toList();
    if (warnings.size() > MAX_WARNINGS) {
      oldestFirst.remove(warnings.get(0));
    } else if (oldestFirst.size() > MAX_EVENTS) {
      oldestFirst.remove(0);
    }
  }

  /** Newest first. */
  void write(JsonWriter json) {
    json.beginArray();
    for (int i = oldestFirst.size() - 1; i >= 0; i--) {
      MonitorEvent event = oldestFirst.get(i);
      json.beginObject();
      json.name("type").value(event.type());
      json.name("time_s").rounded(event.time().nanos() / 1e9, 0);
      json.name("satellite").text(event.satellite());
      json.name("cause")
          .text(
              Text.format(
                  "%s, %.1f over %.0f",
                  event.monitor().wireName(), event.statistic(), event.threshold()));
      json.endObject();
    }
    json.endArray();
  }
}
