package dev.sigmawatch.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.Reason;
import java.io.PrintWriter;
import java.math.RoundingMode;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Help.Ansi;

/**
 * What {@code watch} prints: a line for every change, and about one a second besides. It keeps the
 * client's side of the protocol, by which a status stops being available when it expires.
 */
final class WatchDisplay {
  private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm:ss");

  /** A little under a second, so that jitter does not hide every other status of 1 Hz data. */
  private static final long REPEAT_NANOS = 900_000_000;

  private final PrintWriter out;
  private final Ansi ansi;
  private final Map<String, Shown> shown = new HashMap<>();

  /** When each available station's status expires. */
  private final Map<String, Long> expiries = new LinkedHashMap<>();

  private record Shown(String verdict, List<String> used, long nanos) {}

  WatchDisplay(PrintWriter out, Ansi ansi) {
    this.out = out;
    this.ansi = ansi;
  }

  void show(JsonNode message, long nowNanos) {
    String station = message.path("station").asText();
    switch (message.path("type").asText()) {
      case "hello" ->
          note(
              Text.format(
                  "connected to sigmawatch %s: mode %s, %d station(s)",
                  message.path("version").asText(),
                  message.path("mode").asText(),
                  message.path("stations").size()));
      case "status" -> showStatus(station, message, nowNanos);
      case "alarm" -> print(station, "red", "ALARM", finding(message));
      case "warning" -> print(station, "yellow", "warning", finding(message));
      case "clear" -> print(station, "green", "clear", finding(message));
      case "error" -> note("the daemon says: " + message.path("text").asText());
      default -> {}
    }
  }

  /** Withdraws each status whose {@code valid_for_ms} has run out. */
  void expire(long nowNanos) {
    for (String station : List.copyOf(expiries.keySet())) {
      if (nowNanos - expiries.getOrDefault(station, nowNanos) >= 0) {
        withdraw(station, "expired: no new status came in time");
      }
    }
  }

  /** Without a connection, nothing is available. */
  void disconnected() {
    List.copyOf(expiries.keySet()).forEach(station -> withdraw(station, "no connection"));
    shown.clear();
  }

  void note(String text) {
    out.println(now() + " " + Text.printable(text));
    out.flush();
  }

  private void withdraw(String station, String why) {
    expiries.remove(station);
    shown.remove(station);
    print(station, "red", "unavailable", why);
  }

  private void showStatus(String station, JsonNode status, long nowNanos) {
    long validMillis = status.path("valid_for_ms").asLong();
    boolean available = status.path("state").asText().equals("available") && validMillis > 0;
    if (available) {
      expiries.put(station, nowNanos + TimeUnit.MILLISECONDS.toNanos(validMillis));
    } else {
      expiries.remove(station);
    }
    List<String> used = new ArrayList<>();
    for (JsonNode satellite : status.path("satellites")) {
      if (available && satellite.path("state").asText().equals("ok")) {
        used.add(satellite.path("id").asText());
      }
    }
    String remarks = remarks(status);
    String verdict = available + status.path("reason").asText() + remarks;
    Shown last = shown.get(station);
    boolean newSet = last == null || !last.used().equals(used);
    if (last != null && !newSet && last.verdict().equals(verdict)) {
      if (!available || nowNanos - last.nanos() < REPEAT_NANOS * shown.size()) {
        return;
      }
    }
    shown.put(station, new Shown(verdict, used, nowNanos));
    if (!available) {
      print(
          station,
          "red",
          "unavailable",
          explain(status.path("reason").asText("expired")) + remarks);
      return;
    }
    print(
        station,
        "green",
        "available",
        Text.format(
            "VPL %s m  HPL %s m  %d of %d satellites%s",
            level(status.path("vpl_m")),
            level(status.path("hpl_m")),
            used.size(),
            status.path("satellites").size(),
            remarks));
    if (newSet) {
      print(station, "faint", "using", String.join(" ", used));
    }
  }

  private static String remarks(JsonNode status) {
    List<String> alarms = new ArrayList<>();
    status.path("alarms").forEach(satellite -> alarms.add(satellite.asText()));
    if (status.path("station_alarm").asBoolean()) {
      alarms.add("station");
    }
    return "  "
        + status.path("integrity").asText()
        + (alarms.isEmpty() ? "" : "  alarms: " + String.join(" ", alarms))
        + (status.path("state_saved").asBoolean(true) ? "" : "  state not saved");
  }

  private static String explain(String reason) {
    for (Reason known : Reason.values()) {
      if (known.wireName().equals(reason)) {
        return reason + " (" + known.meaning() + ")";
      }
    }
    return reason;
  }

  private static String finding(JsonNode event) {
    return Text.format(
        "%s: %s monitor at %.1f, threshold %.1f, GPS second %.0f",
        event.path("satellite").asText("whole station"),
        event.path("monitor").asText(),
        event.path("statistic").asDouble(Double.NaN),
        event.path("threshold").asDouble(Double.NaN),
        event.path("gps_tow_s").asDouble(Double.NaN));
  }

  private static String level(JsonNode meters) {
    return meters.decimalValue().setScale(2, RoundingMode.CEILING).toPlainString();
  }

  private void print(String station, String style, String word, String text) {
    String column = ansi.string("@|" + style + " " + Text.format("%-11s", word) + "|@");
    out.println(now() + " " + Text.printable(station) + " " + column + " " + Text.printable(text));
    out.flush();
  }

  private static String now() {
    return CLOCK.format(LocalTime.now(ZoneId.systemDefault()));
  }
}
