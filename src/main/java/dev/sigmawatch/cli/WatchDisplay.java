package dev.sigmawatch.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.client.ClientLevels;
import dev.sigmawatch.client.ReferenceClient;
import dev.sigmawatch.client.Usability;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Ansi;

/**
 * What {@code watch} prints: a line for every change, and otherwise about one a second. The
 * reference client decides which levels are usable.
 */
final class WatchDisplay {
  private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm:ss");

  /** A little under a second, so that jitter does not hide every other status of 1 Hz data. */
  private static final long REPEAT_MILLIS = 900;

  private final ReferenceClient client;
  private final Set<String> ownSatellites;
  private final PrintWriter out;
  private final Ansi ansi;
  private final Map<String, Shown> shown = new LinkedHashMap<>();

  private record Shown(
      boolean available, String verdict, List<String> used, List<String> causes, long millis) {}

  /**
   * @param ownSatellites empty to show the daemon's own levels
   */
  WatchDisplay(ReferenceClient client, Set<String> ownSatellites, PrintWriter out, Ansi ansi) {
    this.client = client;
    this.ownSatellites = ownSatellites;
    this.out = out;
    this.ansi = ansi;
  }

  static long nowMillis() {
    return HostClock.SYSTEM.nanos() / 1_000_000;
  }

  /** The host's clock stands in for a GNSS receiver's. */
  private static double gpsSeconds() {
    return GpsTime.ofUtc(HostClock.SYSTEM.now()).nanos() / 1e9;
  }

  /** Shows a message that the client has just taken. */
  void show(JsonNode message) {
    String station = message.path("station").asText();
    switch (message.path("type").asText()) {
      case "hello" ->
          note(
              Text.format(
                  "connected to sigmawatch %s: mode %s, %d station(s)",
                  message.path("version").asText(),
                  message.path("mode").asText(),
                  message.path("stations").size()));
      case "status" -> showStatus(station, message);
      case "alarm" -> print(station, "red", "ALARM", finding(message));
      case "warning" -> print(station, "yellow", "warning", finding(message));
      case "clear" -> print(station, "green", "clear", finding(message));
      case "error" -> note("the daemon says: " + message.path("text").asText());
      default -> {}
    }
  }

  /** Shows a station as unavailable once its last status has expired. */
  void expire() {
    long nowMillis = nowMillis();
    double gpsSeconds = gpsSeconds();
    for (String station : shownAvailable()) {
      Usability usability = client.check(station, nowMillis, gpsSeconds);
      if (usability != Usability.USABLE) {
        shown.remove(station);
        print(station, "red", "unavailable", words(usability));
      }
    }
  }

  /** Without a connection, nothing is available. */
  void disconnected() {
    expire();
    shown.clear();
  }

  void note(String text) {
    out.println(now() + " " + Text.printable(text));
    out.flush();
  }

  private List<String> shownAvailable() {
    return shown.entrySet().stream()
        .filter(one -> one.getValue().available())
        .map(Map.Entry::getKey)
        .toList();
  }

  private void showStatus(String station, JsonNode status) {
    ClientLevels levels = levels(station, null);
    boolean available = levels.usability() == Usability.USABLE;
    String why = available ? "" : why(levels.usability(), status);
    StringBuilder verdict = new StringBuilder(why).append(remarks(status));
    List<Runnable> approachLines = new ArrayList<>();
    for (JsonNode approach : available ? status.path("approaches") : List.<JsonNode>of()) {
      String name = station + "/" + approach.path("id").asText();
      ClientLevels own = levels(station, approach.path("id").asText());
      verdict.append(own.usability()).append(approach.path("reasons"));
      approachLines.add(() -> showApproach(name, approach, own));
    }
    Shown last = shown.get(station);
    List<String> causes = causes(status);
    Shown next = new Shown(available, verdict.toString(), levels.satellites(), causes, nowMillis());
    boolean newSet = last == null || !last.used().equals(next.used());
    if (last != null && !newSet && last.verdict().equals(next.verdict())) {
      if (!available || next.millis() - last.millis() < REPEAT_MILLIS * shown.size()) {
        return;
      }
    }
    shown.put(station, next);
    if (!available) {
      print(station, "red", "unavailable", why + remarks(status));
      showCauses(station, causes, last);
      return;
    }
    print(
        station,
        "green",
        "available",
        Text.format(
            "VPL %s m  HPL %s m  %d of %d satellites%s",
            level(levels.verticalMeters()),
            level(levels.horizontalMeters()),
            levels.satellites().size(),
            status.path("satellites").size(),
            remarks(status)));
    if (newSet) {
      print(station, "faint", "using", String.join(" ", levels.satellites()));
    }
    showCauses(station, causes, last);
    approachLines.forEach(Runnable::run);
  }

  /** Explains each cause once, when it first applies. */
  private void showCauses(String station, List<String> causes, @Nullable Shown last) {
    for (NotAssured cause : NotAssured.values()) {
      String name = cause.wireName();
      if (causes.contains(name) && (last == null || !last.causes().contains(name))) {
        print(
            station,
            "yellow",
            "not assured",
            name + ": " + cause.meaning() + ". " + cause.remedy());
      }
    }
  }

  /** Why the levels are not assured. A status without levels gives its reasons instead. */
  private static List<String> causes(JsonNode status) {
    List<String> causes = new ArrayList<>();
    if (status.path("state").asText().equals("available")) {
      status.path("not_assured").forEach(cause -> causes.add(cause.asText()));
    }
    return causes;
  }

  private static String claim(JsonNode status) {
    if (!status.path("state").asText().equals("available")) {
      return "";
    }
    List<String> causes = causes(status);
    return causes.isEmpty()
        ? "  " + status.path("integrity").asText()
        : "  not assured: " + String.join(" ", causes);
  }

  private void showApproach(String name, JsonNode approach, ClientLevels levels) {
    if (levels.usability() != Usability.USABLE) {
      print(name, "red", "unavailable", why(levels.usability(), approach));
      return;
    }
    print(
        name,
        "green",
        "available",
        Text.format(
            "VPL %s m  LPL %s m  %d satellites",
            level(levels.verticalMeters()),
            level(levels.horizontalMeters()),
            levels.satellites().size()));
  }

  /** The levels for the user's satellites, or else those that the daemon gave for all. */
  private ClientLevels levels(String station, @Nullable String approach) {
    if (!ownSatellites.isEmpty()) {
      return client.levels(station, approach, ownSatellites::contains, nowMillis(), gpsSeconds());
    }
    return client.publishedLevels(station, approach, nowMillis(), gpsSeconds());
  }

  private static String why(Usability usability, JsonNode published) {
    return usability == Usability.UNAVAILABLE
        ? explain(published.at("/reasons/0").asText("no reason given"))
        : words(usability);
  }

  private static String words(Usability usability) {
    return switch (usability) {
      case NO_CONNECTION, BROKEN, SILENT -> "no connection";
      case EXPIRED -> "expired: no new status came in time";
      case NOT_LIVE -> "not_live (the data is simulated or replayed)";
      case NOT_ASSURED -> "not_assured (the daemon makes no integrity claim)";
      case LAX_CASE -> "lax_case (the daemon's risks or MTBS are laxer than the paper's)";
      case TIME_MISMATCH -> "time_mismatch (the epoch does not fit this host's clock)";
      default -> explain(usability.name().toLowerCase(Locale.ROOT));
    };
  }

  private static String remarks(JsonNode status) {
    List<String> alarms = new ArrayList<>();
    status.path("alarms").forEach(satellite -> alarms.add(satellite.asText()));
    if (status.path("station_alarm").asBoolean()) {
      alarms.add("station");
    }
    return claim(status)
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
    MonitorEvent.Type type =
        MonitorEvent.Type.valueOf(event.path("type").asText().toUpperCase(Locale.ROOT));
    String detector = event.path("monitor").asText();
    return Text.format(
        "%s: %s monitor at %s, GPS second %.0f",
        event.path("satellite").asText("whole station"),
        detector,
        MonitorEvent.finding(
            type,
            detector,
            event.path("statistic").asDouble(Double.NaN),
            event.path("threshold").asDouble(Double.NaN),
            "%.1f, threshold %.1f"),
        event.path("gps_tow_s").asDouble(Double.NaN));
  }

  private static String level(double meters) {
    return BigDecimal.valueOf(meters).setScale(2, RoundingMode.CEILING).toPlainString();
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
