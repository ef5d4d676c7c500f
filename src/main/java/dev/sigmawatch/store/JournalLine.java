package dev.sigmawatch.store;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.MonitorEvent;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * One line of a journal: a JSON object that starts with its version and ends with the CRC-32 of all
 * before {@code ,"crc"}. Those two members keep their form in every version.
 */
final class JournalLine {
  static final int VERSION = 1;
  static final int MAX_BYTES = 8192;

  private static final String CRC_MEMBER = ",\"crc\":\"";

  /** A class of its own, so that a daemon with empty journals never loads the parser. */
  private static final class Json {
    static final JsonFactory FACTORY = new JsonFactory();
  }

  private JournalLine() {}

  /** With its line end. */
  static String encode(JournalEntry entry) {
    StringBuilder json = new StringBuilder("{\"version\":").append(VERSION);
    json.append(",\"seq\":").append(entry.sequence());
    json.append(",\"logged\":\"").append(entry.logged());
    json.append("\",\"type\":\"");
    json.append(
        entry instanceof JournalEntry.Event found ? found.event().type().wireName() : "reset");
    json.append("\",\"satellite\":");
    json.append(entry.satellite() == null ? "null" : "\"" + entry.satellite() + "\"");
    if (entry instanceof JournalEntry.Event found) {
      MonitorEvent event = found.event();
      json.append(",\"monitor\":\"").append(event.detector());
      json.append("\",\"gps_week\":").append(event.time().week());
      json.append(",\"gps_tow_s\":").append(event.time().secondsOfWeek());
      json.append(",\"statistic\":").append(number(event.statistic()));
      json.append(",\"threshold\":").append(number(event.threshold()));
    } else if (entry instanceof JournalEntry.Reset reset) {
      json.append(",\"reason\":\"");
      JsonStringEncoder.getInstance().quoteAsString(reset.reason(), json);
      json.append('"');
    }
    return seal(json.toString()) + "\n";
  }

  static String seal(String members) {
    CRC32 crc = new CRC32();
    crc.update(members.getBytes(StandardCharsets.UTF_8));
    return members + CRC_MEMBER + HexFormat.of().toHexDigits((int) crc.getValue()) + "\"}";
  }

  static boolean isIntact(String line) {
    int end = line.lastIndexOf(CRC_MEMBER);
    return end > 0 && seal(line.substring(0, end)).equals(line);
  }

  /** Null for a damaged line. An intact one of a later version is refused. */
  static @Nullable JournalEntry decode(String line, Path file) {
    if (!isIntact(line)) {
      return null;
    }
    try {
      Map<String, String> members = members(line);
      Disk.requireKnownVersion(file, Integer.parseInt(required(members, "version")), VERSION);
      return entry(members);
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      return null;
    }
  }

  private static Map<String, String> members(String line) throws IOException {
    Map<String, String> members = new HashMap<>();
    try (JsonParser parser = Json.FACTORY.createParser(line)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        parser.nextToken();
        members.put(parser.currentName(), parser.getText());
        parser.skipChildren();
      }
    }
    return members;
  }

  private static JournalEntry entry(Map<String, String> members) throws IOException {
    long sequence = Long.parseLong(required(members, "seq"));
    Instant logged = Instant.parse(required(members, "logged"));
    String name = required(members, "satellite");
    Satellite satellite = name.equals("null") ? null : StateCodec.satellite(name);
    String type = required(members, "type");
    if (type.equals("reset")) {
      return new JournalEntry.Reset(sequence, logged, satellite, required(members, "reason"));
    }
    return new JournalEntry.Event(
        sequence,
        logged,
        new MonitorEvent(
            MonitorEvent.Type.valueOf(type.toUpperCase(Locale.ROOT)),
            GpsTime.of(
                Integer.parseInt(required(members, "gps_week")), number(members, "gps_tow_s")),
            satellite,
            required(members, "monitor"),
            number(members, "statistic"),
            number(members, "threshold")));
  }

  private static String required(Map<String, String> members, String name) throws IOException {
    String text = members.get(name);
    if (text == null) {
      throw new IOException("no " + name);
    }
    return text;
  }

  private static double number(Map<String, String> members, String name) throws IOException {
    String text = required(members, name);
    return text.equals("null") ? Double.NaN : Double.parseDouble(text);
  }

  private static String number(double value) {
    return Double.isFinite(value) ? Double.toString(value) : "null";
  }
}
