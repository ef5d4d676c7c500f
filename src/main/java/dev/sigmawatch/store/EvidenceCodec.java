package dev.sigmawatch.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.TestedQuantity;
import dev.sigmawatch.monitor.status.TestedQuantity.Symptom;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The JSON of an evidence file. docs/files.md gives the layout. */
final class EvidenceCodec {
  static final int VERSION = 2;

  private static final List<String> COLUMNS =
      List.of(
          "seconds",
          "elevation_deg",
          "azimuth_deg",
          "cn0_dbhz",
          "second_cn0_dbhz",
          "value_m",
          "sigma_m",
          "ratio",
          "statistic",
          "others_ratio",
          "others_cn0_dbhz");
  private static final List<String> OTHER_COLUMNS =
      List.of(
          "satellite",
          "state",
          "elevation_deg",
          "azimuth_deg",
          "cn0_dbhz",
          "ratio",
          "value_m",
          "sigma_m");
  private static final List<String> COMPARISON_COLUMNS =
      List.of(
          "monitor",
          "quantity",
          "symptom",
          "ratio",
          "others_ratio",
          "change",
          "others_change",
          "changes");

  /** A class of its own, so that a daemon loads the mapper only when evidence is asked for. */
  private static final class Parser {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }

  private EvidenceCodec() {}

  static byte[] write(Evidence evidence) {
    MonitorEvent alarm = evidence.alarm();
    JsonWriter json = new JsonWriter(4096).beginObject();
    json.name("version").value(VERSION);
    json.name("satellite").text(alarm.satellite());
    json.name("monitor").text(alarm.detector());
    json.name("gps_week").value(alarm.time().week());
    json.name("gps_tow_s").exact(alarm.time().secondsOfWeek());
    writeNumbers(json.name("statistic"), alarm.statistic());
    writeNumbers(json.name("threshold"), alarm.threshold());
    json.name("quantity").text(evidence.quantity().name());
    json.name("symptom").value(evidence.quantity().symptom());
    json.name("own_quantity").value(evidence.ownQuantity());
    writeNumbers(json.name("ratio"), evidence.ratio());
    json.name("run_up_rows").value(evidence.runUpRows());
    startTable(json, "columns", COLUMNS, "rows");
    for (Evidence.Row row : evidence.rows()) {
      writeNumbers(json.beginArray(), row.time().secondsSince(alarm.time()));
      writeNumbers(json, row.elevationDeg(), row.azimuthDeg(), row.cn0DbHz(), row.secondCn0DbHz());
      writeNumbers(json, row.meters(), row.sigmaMeters(), row.ratio(), row.statistic());
      writeNumbers(json, row.othersRatio(), row.othersCn0DbHz());
      json.endArray();
    }
    startTable(json.endArray(), "other_columns", OTHER_COLUMNS, "others");
    for (Evidence.Other other : evidence.others()) {
      json.beginArray().text(other.satellite()).text(other.state());
      writeNumbers(json, other.elevationDeg(), other.azimuthDeg(), other.cn0DbHz(), other.ratio());
      writeNumbers(json, other.meters(), other.sigmaMeters());
      json.endArray();
    }
    startTable(json.endArray(), "comparison_columns", COMPARISON_COLUMNS, "comparisons");
    for (Evidence.Comparison one : evidence.comparisons()) {
      json.beginArray()
          .text(one.monitor())
          .text(one.quantity().name())
          .value(one.quantity().symptom());
      writeNumbers(json, one.ratio(), one.othersRatio(), one.change(), one.othersChange());
      json.value(one.changes()).endArray();
    }
    json.endArray().name("origin").beginArray();
    evidence
        .origin()
        .forEach((label, value) -> json.beginArray().text(label).text(value).endArray());
    return json.endArray().endObject().toBytes();
  }

  private static void startTable(
      JsonWriter json, String header, List<String> columns, String name) {
    json.name(header).beginArray();
    columns.forEach(json::text);
    json.endArray().name(name).beginArray();
  }

  private static void writeNumbers(JsonWriter json, double... values) {
    for (double value : values) {
      json.exact(Math.rint(value * 10_000) / 10_000);
    }
  }

  /** A later version is refused. */
  static Evidence read(byte[] bytes, Path file) throws IOException {
    JsonNode root = Parser.MAPPER.readTree(bytes);
    Disk.requireKnownVersion(file, root.path("version").asInt(), VERSION);
    try {
      GpsTime time =
          GpsTime.of(root.required("gps_week").asInt(), root.required("gps_tow_s").asDouble());
      JsonNode name = root.required("satellite");
      MonitorEvent alarm =
          new MonitorEvent(
              MonitorEvent.Type.ALARM,
              time,
              name.isNull() ? null : StateCodec.satellite(name.asText()),
              root.required("monitor").asText(),
              number(root.path("statistic")),
              number(root.path("threshold")));
      List<Evidence.Row> rows = new ArrayList<>();
      for (JsonNode row : root.path("rows")) {
        double[] n = numbers(row, COLUMNS.size());
        rows.add(
            new Evidence.Row(
                time.plusSeconds(n[0]),
                n[1],
                n[2],
                n[3],
                n[4],
                n[5],
                n[6],
                n[7],
                n[8],
                n[9],
                n[10]));
      }
      int runUpRows = root.path("run_up_rows").asInt();
      if (root.path("version").asInt() == 1) {
        return ofVersion1(alarm, rows, runUpRows, others(root));
      }
      Map<String, String> origin = new LinkedHashMap<>();
      root.path("origin").forEach(pair -> origin.put(pair.path(0).asText(), pair.path(1).asText()));
      return new Evidence(
          alarm,
          quantity(root.required("quantity"), root.required("symptom")),
          root.required("own_quantity").asBoolean(),
          rows,
          runUpRows,
          number(root.path("ratio")),
          others(root),
          root.path("comparisons").valueStream().map(EvidenceCodec::comparison).toList(),
          origin);
    } catch (IllegalArgumentException e) {
      throw new IOException("a member is missing or wrong", e);
    }
  }

  /** Version 1 holds the raw code minus carrier, whichever monitor alarmed. */
  private static Evidence ofVersion1(
      MonitorEvent alarm, List<Evidence.Row> rows, int runUpRows, List<Evidence.Other> others) {
    Symptom symptom =
        switch (alarm.detector()) {
          case "quiet" -> Symptom.DEAD_DATA;
          case "range" -> Symptom.RANGE_ERROR;
          case "carrier" -> Symptom.CARRIER_NOISE;
          default -> Symptom.CODE_ERROR;
        };
    return new Evidence(
        alarm,
        new TestedQuantity(TestedQuantity.CODE.name(), symptom),
        Set.of("variance", "station").contains(alarm.detector()),
        rows,
        runUpRows,
        Evidence.ratioOf(rows.stream().skip(Math.max(0, rows.size() - runUpRows)).toList()),
        others,
        List.of(),
        Map.of());
  }

  private static List<Evidence.Other> others(JsonNode root) throws IOException {
    List<Evidence.Other> others = new ArrayList<>();
    for (JsonNode other : root.path("others")) {
      double[] n = numbers(other, OTHER_COLUMNS.size());
      others.add(
          new Evidence.Other(
              StateCodec.satellite(other.path(0).asText()),
              other.path(1).asText(),
              n[2],
              n[3],
              n[4],
              n[5],
              n[6],
              n[7]));
    }
    return others;
  }

  private static Evidence.Comparison comparison(JsonNode row) {
    double[] n = numbers(row, COMPARISON_COLUMNS.size());
    return new Evidence.Comparison(
        row.path(0).asText(),
        quantity(row.path(1), row.path(2)),
        n[3],
        n[4],
        n[5],
        n[6],
        (int) n[7]);
  }

  private static TestedQuantity quantity(JsonNode name, JsonNode symptom) {
    return new TestedQuantity(
        name.asText(), Symptom.valueOf(symptom.asText().toUpperCase(Locale.ROOT)));
  }

  private static double[] numbers(JsonNode array, int count) {
    return IntStream.range(0, count).mapToDouble(i -> number(array.path(i))).toArray();
  }

  private static double number(JsonNode node) {
    return node.isNumber() ? node.asDouble() : Double.NaN;
  }
}
