package dev.sigmawatch.publish.page;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.history.History;
import dev.sigmawatch.history.HistoryJson;
import dev.sigmawatch.history.ServiceFigures;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.publish.StoredState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A station's last day, week or month, for the page. outages.js has the types. */
final class OutagesJson {
  private static final long HOUR_MILLIS = 3_600_000;
  private static final int LISTED_OUTAGES = 20;
  private static final Map<String, Period> PERIODS =
      Map.of(
          "day",
          new Period(24, 1),
          "week",
          new Period(7 * 24, 6),
          "month",
          new Period(30 * 24, 24));

  /** A period, and the length of each part of its strip. */
  private record Period(int hours, int partHours) {}

  private OutagesJson() {}

  /** Reads the disk. Null if there is no period of this name. */
  static @Nullable JsonWriter read(
      StoredState.Histories histories, String station, String periodName) {
    Period period = PERIODS.get(periodName);
    if (period == null) {
      return null;
    }
    JsonWriter json = new JsonWriter(4096).beginObject();
    History history = new History();
    String problem =
        histories.isSaved()
            ? null
            : "The history cannot be written, so the latest time shows as daemon down. See the log.";
    try {
      history = histories.read(station);
    } catch (BadInputException unreadable) {
      problem = Text.printable(Text.cause(unreadable));
    }
    json.name("problem").text(problem);

    // The period ends with the record, which is later than now if the host clock is behind.
    long endMillis = history.isEmpty() ? 0 : history.endMillis();
    long partMillis = period.partHours * HOUR_MILLIS;
    long startMillis =
        Math.floorDiv(endMillis - period.hours * HOUR_MILLIS, partMillis) * partMillis;
    json.name("start_s").value(startMillis / 1000).name("part_s").value(partMillis / 1000);
    List<List<ServiceFigures>> parts = new ArrayList<>();
    for (long from = startMillis; from < endMillis; from += partMillis) {
      parts.add(history.figures(from, from + partMillis));
    }
    json.name("services").beginArray();
    for (ServiceFigures service : history.figures(startMillis, endMillis)) {
      writeService(json, service, parts);
    }
    return json.endArray().endObject();
  }

  private static void writeService(
      JsonWriter json, ServiceFigures service, List<List<ServiceFigures>> parts) {
    HistoryJson.writeFigures(json.beginObject(), service);
    json.name("parts").beginArray();
    for (List<ServiceFigures> part : parts) {
      json.rounded(
          part.stream()
              .filter(one -> one.service().equals(service.service()))
              .mapToDouble(one -> one.totals().availability())
              .findFirst()
              .orElse(Double.NaN),
          9);
    }
    json.endArray().name("latest").beginArray();
    List<ServiceFigures.Outage> outages = service.outages();
    for (int i = Math.max(0, outages.size() - LISTED_OUTAGES); i < outages.size(); i++) {
      HistoryJson.writeOutage(json.beginObject(), service.service(), outages.get(i));
      json.endObject();
    }
    json.endArray().endObject();
  }
}
