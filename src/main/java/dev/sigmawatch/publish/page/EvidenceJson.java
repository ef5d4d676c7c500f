package dev.sigmawatch.publish.page;

import static dev.sigmawatch.publish.page.StationView.sentence;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.evidence.Explanation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.publish.JsonWriter;
import dev.sigmawatch.store.StationStore;
import org.jspecify.annotations.Nullable;

/** A journalled alarm's evidence, for the page. evidence.js has the types. */
final class EvidenceJson {
  private EvidenceJson() {}

  /**
   * Reads the evidence from the disk. Without any, the one member {@code missing} says why.
   *
   * @param store null when no state is kept
   * @param satellite null for an alarm of the whole station
   */
  static JsonWriter read(
      @Nullable StationStore store, @Nullable Satellite satellite, GpsTime time) {
    if (store == null) {
      return missing("the daemon keeps evidence only when it has a state folder");
    }
    try {
      Explanation explanation = store.explain(satellite, time);
      return explanation == null
          ? missing(
              "no evidence is kept for this alarm: it is still being written, an earlier release raised the alarm, or newer evidence has taken its room")
          : write(explanation);
    } catch (BadInputException unreadable) {
      return missing(Text.printable(Text.cause(unreadable)));
    }
  }

  private static JsonWriter missing(String why) {
    return new JsonWriter(256).beginObject().name("missing").text(sentence(why)).endObject();
  }

  private static JsonWriter write(Explanation explanation) {
    Evidence evidence = explanation.evidence();
    JsonWriter json = new JsonWriter(1024 + 200 * evidence.rows().size()).beginObject();
    json.name("headline").text(explanation.headline());
    json.name("findings").beginArray();
    explanation.findings().forEach(json::text);
    json.text(explanation.cause().advice()).endArray();
    json.name("threshold").rounded(evidence.alarm().threshold(), 3);
    json.name("rows").beginArray();
    evidence.rows().forEach(row -> writeRow(json, row));
    return json.endArray().endObject();
  }

  private static void writeRow(JsonWriter json, Evidence.Row row) {
    json.beginObject();
    json.name("time_s").rounded(row.time().nanos() / 1e9, 1);
    json.name("elevation_deg").rounded(row.elevationDeg(), 2);
    json.name("azimuth_deg").rounded(row.azimuthDeg(), 2);
    json.name("cn0_dbhz").rounded(row.cn0DbHz(), 2);
    json.name("second_cn0_dbhz").rounded(row.secondCn0DbHz(), 2);
    json.name("noise_m").rounded(row.noiseMeters(), 3);
    json.name("sigma_m").rounded(row.sigmaMeters(), 3);
    json.name("ratio").rounded(row.noiseRatio(), 2);
    json.name("statistic").rounded(row.statistic(), 3);
    json.name("others_ratio").rounded(row.othersNoiseRatio(), 2);
    json.name("others_cn0_dbhz").rounded(row.othersCn0DbHz(), 2);
    json.endObject();
  }
}
