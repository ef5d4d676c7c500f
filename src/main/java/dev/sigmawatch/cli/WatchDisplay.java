package dev.sigmawatch.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sigmawatch.client.ClientLevels;
import dev.sigmawatch.client.ReferenceClient;
import dev.sigmawatch.client.Usability;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.Verdict.Service;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Cause.Effect;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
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

  /** The causes that have been explained on this connection, each with its station. */
  private final Set<String> explained = new HashSet<>();

  private JsonNode hello = MissingNode.getInstance();

  /** {@code summary} is all that was said of the station apart from its levels. */
  private record Shown(boolean available, String summary, List<String> used, long millis) {}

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
      case "hello" -> {
        hello = message;
        note(
            Text.format(
                "connected to sigmawatch %s: mode %s, %d station(s)",
                message.path("version").asText(),
                message.path("mode").asText(),
                message.path("stations").size()));
      }
      case "status" -> showStatus(station, message);
      case "alarm" -> {
        print(station, "red", "ALARM", finding(message));
        print(
            station,
            "faint",
            "why",
            Text.format(
                "press Explain on the page, or on the daemon's host run: sigmawatch explain %s --station %s",
                message.path("satellite").asText("station"), Text.shellWord(station)));
      }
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
    explained.clear();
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
    LineVerdict line = new LineVerdict(hello, status);
    Verdict verdict = line.verdict();
    ClientLevels levels = levels(station, null);
    boolean available = levels.usability() == Usability.USABLE;
    String remarks =
        (available ? claim(verdict.station()) : why(levels.usability(), status)) + remarks(verdict);
    StringBuilder summary = new StringBuilder(remarks);
    List<Runnable> approachLines = new ArrayList<>();
    for (int i = 0; available && i < verdict.approaches().size(); i++) {
      Service service = verdict.approaches().get(i);
      JsonNode approach = status.path("approaches").path(i);
      ClientLevels own = levels(station, service.id());
      String words =
          own.usability() == Usability.USABLE
              ? claim(service) + outlook(service, line.settings(service.id()))
              : why(own.usability(), approach);
      summary.append(words);
      approachLines.add(() -> showApproach(station + "/" + service.id(), service, own, words));
    }
    Shown last = shown.get(station);
    Shown next = new Shown(available, summary.toString(), levels.satellites(), nowMillis());
    boolean newSet = last == null || !last.used().equals(next.used());
    if (last != null && !newSet && last.summary().equals(next.summary())) {
      if (!available || next.millis() - last.millis() < REPEAT_MILLIS * shown.size()) {
        return;
      }
    }
    shown.put(station, next);
    if (available) {
      print(
          station,
          colour(verdict.station()),
          "available",
          Text.format(
              "VPL %s m  HPL %s m  %d of %d satellites  %s",
              level(levels.verticalMeters()),
              level(levels.horizontalMeters()),
              levels.satellites().size(),
              status.path("satellites").size(),
              remarks));
    } else {
      print(station, "red", "unavailable", remarks);
    }
    if (available && newSet) {
      print(station, "faint", "using", String.join(" ", levels.satellites()));
    }
    approachLines.forEach(Runnable::run);
    for (Cause cause : verdict.causes()) {
      if (explained.add(station + " " + cause.code() + cause.satellites())) {
        print(station, "yellow", "cause", cause.line());
      }
    }
  }

  private void showApproach(String name, Service service, ClientLevels levels, String words) {
    if (levels.usability() != Usability.USABLE) {
      print(name, "red", "unavailable", words);
      return;
    }
    print(
        name,
        colour(service),
        "available",
        Text.format(
            "VPL %s m  LPL %s m  %d satellites  %s",
            level(levels.verticalMeters()),
            level(levels.horizontalMeters()),
            levels.satellites().size(),
            words));
  }

  private static String colour(Service usable) {
    return usable.tone() == Verdict.Tone.GOOD ? "green" : "yellow";
  }

  private static String claim(Service usable) {
    return usable.state() == Verdict.State.ASSURED
        ? "assured"
        : usable.causes(Effect.NOT_ASSURED).stream()
            .map(Cause::code)
            .collect(Collectors.joining(" ", "not assured: ", ""));
  }

  /** The daemon looks ahead with all its satellites, which says nothing of the user's few. */
  private String outlook(Service approach, JsonNode settings) {
    long seconds = settings.path("look_ahead_s").asLong();
    if (seconds == 0 || !ownSatellites.isEmpty()) {
      return "";
    }
    boolean lasts = !approach.causes().contains(Cause.lookAhead(approach.id()));
    return (lasts ? "  will hold for " : "  will not hold for ") + seconds + " s";
  }

  /** The latches and warnings, each with its satellites. */
  private static String remarks(Verdict verdict) {
    StringBuilder text = new StringBuilder();
    for (Cause cause : verdict.causes()) {
      if (cause.effect() == Effect.ALARM || cause.effect() == Effect.WARNING) {
        text.append("  ").append(cause.code()).append(cause.satellites().isEmpty() ? "" : "s:");
        cause.satellites().forEach(satellite -> text.append(' ').append(satellite));
      }
    }
    return text.toString();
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
        ? published
            .path("reasons")
            .valueStream()
            .map(reason -> explain(reason.asText()))
            .collect(Collectors.joining(", "))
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
