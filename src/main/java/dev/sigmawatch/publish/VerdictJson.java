package dev.sigmawatch.publish;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.Verdict.Service;
import dev.sigmawatch.monitor.status.Cause;
import java.util.List;

/** A verdict as JSON, for {@code /api/status} and the page. */
public final class VerdictJson {
  private VerdictJson() {}

  /** Writes one object. Each cause is worded once, and a service names its own by their codes. */
  public static void write(JsonWriter json, Verdict verdict) {
    json.beginObject();
    json.name("headline").text(verdict.headline());
    json.name("tone").value(verdict.tone());
    json.name("services").beginArray();
    for (Service service : verdict.services()) {
      json.beginObject();
      json.name("id").text(service.id());
      json.name("state").value(service.state());
      json.name("causes").beginArray();
      service.causes().stream().map(Cause::code).distinct().forEach(json::text);
      json.endArray().endObject();
    }
    json.endArray();
    writeCauses(json.name("causes"), verdict.causes(), true);
    json.endObject();
  }

  /** Writes an array. It is much shorter without the words. */
  public static void writeCauses(JsonWriter json, List<Cause> causes, boolean withWords) {
    json.beginArray();
    for (Cause cause : causes) {
      json.beginObject();
      json.name("code").text(cause.code());
      json.name("effect").value(cause.effect());
      json.name("satellites").beginArray();
      cause.satellites().forEach(json::text);
      json.endArray();
      if (withWords) {
        json.name("meaning").text(Text.printable(cause.sentence()));
        json.name("remedy").text(Text.printable(cause.remedy()));
      }
      json.endObject();
    }
    json.endArray();
  }
}
