package dev.sigmawatch.store;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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

  static void write(Evidence evidence, OutputStream out) throws IOException {
    MonitorEvent alarm = evidence.alarm();
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.writeStartObject();
      json.writeNumberField("version", VERSION);
      json.writeStringField("satellite", Objects.toString(alarm.satellite(), null));
      json.writeStringField("monitor", alarm.detector());
      json.writeNumberField("gps_week", alarm.time().week());
      json.writeNumberField("gps_tow_s", alarm.time().secondsOfWeek());
      json.writeFieldName("statistic");
      writeNumbers(json, alarm.statistic());
      json.writeFieldName("threshold");
      writeNumbers(json, alarm.threshold());
      json.writeNumberField("run_up_rows", evidence.runUpRows());
      startTable(json, "columns", COLUMNS, "rows");
      for (Evidence.Row row : evidence.rows()) {
        json.writeStartArray();
        writeNumbers(
            json,
            row.time().secondsSince(alarm.time()),
            row.elevationDeg(),
            row.azimuthDeg(),
            row.cn0DbHz(),
            row.secondCn0DbHz());
        writeNumbers(
            json,
            row.noiseMeters(),
            row.sigmaMeters(),
            row.noiseRatio(),
            row.statistic(),
            row.othersNoiseRatio(),
            row.othersCn0DbHz());
        json.writeEndArray();
      }
      json.writeEndArray();
      startTable(json, "other_columns", OTHER_COLUMNS, "others");
      for (Evidence.Other other : evidence.others()) {
        json.writeStartArray();
        json.writeString(other.satellite().toString());
        json.writeString(other.state());
        writeNumbers(
            json, other.elevationDeg(), other.azimuthDeg(), other.cn0DbHz(), other.noiseRatio());
        json.writeEndArray();
      }
      json.writeEndArray();
      json.writeEndObject();
    }
  }

  private static void startTable(
      JsonGenerator json, String header, List<String> columns, String name) throws IOException {
    json.writeFieldName(header);
    json.writeArray(columns.toArray(String[]::new), 0, columns.size());
    json.writeArrayFieldStart(name);
  }

  private static void writeNumbers(JsonGenerator json, double... values) throws IOException {
    for (double value : values) {
      if (Double.isFinite(value)) {
        json.writeNumber(Math.rint(value * 1000) / 1000);
      } else {
        json.writeNull();
      }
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
