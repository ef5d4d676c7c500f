package dev.sigmawatch.store;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * One line of a journal: a JSON object that starts with its version and ends with the CRC-32 of all
 * before {@code ,"crc"}. Those two members keep their form in every version.
 */
final class JournalLine {
  static final int VERSION = 3;

  static final int MAX_BYTES = 8192;

  private static final String CRC_MEMBER = ",\"crc\":\"";

  /** A class of its own, so that loading it does not hold up the start of the daemon. */
  private static final class Json {
    static final JsonFactory FACTORY = new JsonFactory();
  }

  private JournalLine() {}

  /** With its line end. */
  static String encode(JournalEntry entry) {
    JsonWriter json = new JsonWriter(256).beginObject();
    json.name("version").value(versionOf(entry));
    json.name("seq").value(entry.sequence());
    json.name("logged").text(entry.logged());
    json.name("type").text(entry.type());
    json.name("satellite").text(entry.satellite());
    if (entry instanceof JournalEntry.Event found) {
      MonitorEvent event = found.event();
      json.name("monitor").utf8(event.detector());
      json.name("gps_week").value(event.time().week());
      json.name("gps_tow_s").exact(event.time().secondsOfWeek());
      json.name("statistic").exact(event.statistic());
      json.name("threshold").exact(event.threshold());
    } else if (entry instanceof JournalEntry.Exclusion exclusion) {
      json.name("until").text(exclusion.until());
      if (exclusion.provisional()) {
        json.name("provisional").value(true);
      }
    } else if (entry instanceof JournalEntry.ModelChange change) {
      json.name("model_sha256").text(change.modelSha256());
      if (change.replacesSha256() != null) {
        json.name("replaces_sha256").text(change.replacesSha256());
      }
    } else if (entry instanceof JournalEntry.Reset reset && reset.keepsExclusion()) {
      json.name("keeps_exclusion").value(true);
    }
    if (entry instanceof JournalEntry.Action action) {
      json.name("reason").utf8(action.reason());
      Account account = action.account();
      if (account != null) {
        json.name("account").utf8(account.name());
        if (account.sudoUser() != null) {
          json.name("sudo_user").utf8(account.sudoUser());
        }
      }
    }
    return seal(json.toString()) + "\n";
  }

  /** The oldest version whose readers take the entry's meaning correctly. */
  private static int versionOf(JournalEntry entry) {
    if (entry instanceof JournalEntry.Reset reset) {
      return reset.keepsExclusion() ? 3 : 1;
    }
    if (entry instanceof JournalEntry.ModelChange change) {
      return change.account() != null ? 3 : 2;
    }
    if (entry instanceof JournalEntry.CheckFailed) {
      return 3;
    }
    return entry instanceof JournalEntry.Event ? 1 : 2;
  }

  /** Loads the JSON writer, which the first alarm must not wait for. */
  static void warmUp() {
    encode(new JournalEntry.Reset(0, Instant.EPOCH, null, false, "", null));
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
    String user = members.get("account");
    Account account = user == null ? null : new Account(user, members.get("sudo_user"));
    return switch (type) {
      case "reset" ->
          new JournalEntry.Reset(
              sequence,
              logged,
              satellite,
              Boolean.parseBoolean(members.get("keeps_exclusion")),
              required(members, "reason"),
              account);
      case "exclude" ->
          new JournalEntry.Exclusion(
              sequence,
              logged,
              StateCodec.satellite(name),
              optional(members, "until").map(Instant::parse).orElse(null),
              Boolean.parseBoolean(members.get("provisional")),
              required(members, "reason"),
              account);
      case "include" ->
          new JournalEntry.ExclusionEnd(
              sequence, logged, StateCodec.satellite(name), required(members, "reason"));
      case "model" ->
          new JournalEntry.ModelChange(
              sequence,
              logged,
              optional(members, "model_sha256").orElse(null),
              required(members, "reason"),
              account,
              members.get("replaces_sha256"));
      case "check_failed" ->
          new JournalEntry.CheckFailed(sequence, logged, required(members, "reason"));
      case "latches_lost" ->
          new JournalEntry.LatchesLost(sequence, logged, required(members, "reason"));
      default -> new JournalEntry.Event(sequence, logged, event(type, satellite, members));
    };
  }

  private static MonitorEvent event(
      String type, @Nullable Satellite satellite, Map<String, String> members) throws IOException {
    return new MonitorEvent(
        MonitorEvent.Type.valueOf(type.toUpperCase(Locale.ROOT)),
        GpsTime.of(Integer.parseInt(required(members, "gps_week")), number(members, "gps_tow_s")),
        satellite,
        required(members, "monitor"),
        number(members, "statistic"),
        number(members, "threshold"));
  }

  private static Optional<String> optional(Map<String, String> members, String name)
      throws IOException {
    return Optional.of(required(members, name)).filter(text -> !text.equals("null"));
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
}
