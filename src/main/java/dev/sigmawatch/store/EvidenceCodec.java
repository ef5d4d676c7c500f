package dev.sigmawatch.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The JSON of an evidence file. docs/alarms.md gives the layout. */
final class EvidenceCodec {
  static final int VERSION = 1;

  private static final List<String> COLUMNS =
      List.of(
          "seconds",
          "elevation_deg",
          "azimuth_deg",
          "cn0_dbhz",
          "second_cn0_dbhz",
          "noise_m",
          "sigma_m",
          "noise_ratio",
          "statistic",
          "others_noise_ratio",
          "others_cn0_dbhz");
  private static final List<String> OTHER_COLUMNS =
      List.of("satellite", "state", "elevation_deg", "azimuth_deg", "cn0_dbhz", "noise_ratio");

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
    json.name("run_up_rows").value(evidence.runUpRows());
    startTable(json, "columns", COLUMNS, "rows");
    for (Evidence.Row row : evidence.rows()) {
      writeNumbers(json.beginArray(), row.time().secondsSince(alarm.time()));
      writeNumbers(json, row.elevationDeg(), row.azimuthDeg(), row.cn0DbHz(), row.secondCn0DbHz());
      writeNumbers(json, row.noiseMeters(), row.sigmaMeters(), row.noiseRatio(), row.statistic());
      writeNumbers(json, row.othersNoiseRatio(), row.othersCn0DbHz());
      json.endArray();
    }
    startTable(json.endArray(), "other_columns", OTHER_COLUMNS, "others");
    for (Evidence.Other other : evidence.others()) {
      json.beginArray().text(other.satellite()).text(other.state());
      writeNumbers(
          json, other.elevationDeg(), other.azimuthDeg(), other.cn0DbHz(), other.noiseRatio());
      json.endArray();
    }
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
      json.exact(Math.rint(value * 1000) / 1000);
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
                n[5]));
      }
      return new Evidence(alarm, rows, root.path("run_up_rows").asInt(), others);
    } catch (IllegalArgumentException e) {
      throw new IOException("a member is missing or wrong", e);
    }
  }

  private static double[] numbers(JsonNode array, int count) {
    return IntStream.range(0, count).mapToDouble(i -> number(array.path(i))).toArray();
  }

  private static double number(JsonNode node) {
    return node.isNumber() ? node.asDouble() : Double.NaN;
  }
}
