package dev.sigmawatch.history;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.json.JsonWriter;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The members that describe outages and figures, the same in every command and on the page. */
public final class HistoryJson {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS", Locale.ROOT);

  private HistoryJson() {}

  public static void writeOutage(JsonWriter json, String service, ServiceFigures.Outage outage) {
    json.name("service").text(service);
    writePeriod(json, outage.fromMillis(), outage.toMillis());
    json.name("duration_s").rounded(outage.seconds(), 3);
    json.name("reasons").beginArray();
    outage.reasons().forEach(json::text);
    json.endArray();
    json.name("unforeseen").value(outage.unforeseen());
  }

  public static void writeFigures(JsonWriter json, ServiceFigures figures) {
    Totals totals = figures.totals();
    json.name("service").text(figures.service());
    writePeriod(json, figures.fromMillis(), figures.toMillis());
    json.name("duration_s").rounded(totals.millis() / 1e3, 3);
    json.name("available_s").rounded(totals.availableMillis() / 1e3, 3);
    json.name("availability").rounded(totals.availability(), 9);
    json.name("assured").rounded(totals.assuredShare(), 9);
    json.name("outages").value(totals.outages());
    json.name("unforeseen_losses").value(totals.unforeseenLosses());
    json.name("losses_per_15_s").exact(totals.continuityRisk());
    json.name("unlisted_outages").value(figures.unlisted().outages());
    json.name("unlisted_s").rounded(figures.unlisted().unavailableMillis() / 1e3, 3);
    json.name("causes").beginArray();
    for (Totals.Cause cause : totals.causes()) {
      json.beginObject().name("reason").text(cause.reason());
      json.name("outages").value(cause.outages());
      json.name("duration_s").rounded(cause.millis() / 1e3, 3).endObject();
    }
    json.endArray();
  }

  private static void writePeriod(JsonWriter json, long fromMillis, long toMillis) {
    json.name("time_scale").text("GPS");
    json.name("from").text(calendar(fromMillis));
    json.name("to").text(calendar(toMillis));
  }

  private static @Nullable String calendar(long millis) {
    GpsTime time = History.time(millis);
    return time.isDated() ? TIME.format(time.toCalendar()) : null;
  }
}
