package dev.sigmawatch.publish.web;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.StatusJson;
import dev.sigmawatch.publish.web.Page.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes that are answered from the latest statuses. */
record StatusRoutes(StatusBoard board, HostClock clock) {
  private static final int UNAVAILABLE = 503;

  /** Whether the daemon itself works, whatever the receivers do. */
  Reply health(boolean detailed) {
    List<String> problems = new ArrayList<>();
    for (StatusBoard.Entry entry : board.entries()) {
      StationStatus status = entry.status();
      for (Reason reason : status.report().reasons()) {
        if (reason == Reason.INTERNAL_ERROR || reason == Reason.SHUTTING_DOWN) {
          problems.add(status.station() + ": " + describe(reason, status.report()));
        }
      }
      if (!status.stateSaved()) {
        problems.add(status.station() + ": state not saved: " + status.stateProblem());
      }
      if (status.latchesLost() != null) {
        problems.add(status.station() + ": " + status.latchesLost());
      }
    }
    return verdict(problems, detailed, "ok", "unhealthy");
  }

  /**
   * Whether the named station is available with all its latches, or every station when none is
   * named.
   */
  Reply readiness(@Nullable String station, boolean detailed) {
    return forStations(
        station,
        statuses -> {
          List<String> problems = new ArrayList<>();
          for (StationStatus status : statuses) {
            if (status.latchesLost() != null) {
              problems.add(status.station() + ": latches_lost: " + status.latchesLost());
            }
            StationReport report = status.reportAt(clock.nanos());
            List<Reason> reasons = report.reasons();
            if (!reasons.isEmpty()) {
              problems.add(status.station() + ": " + describe(reasons.get(0), report));
            }
          }
          return verdict(problems, detailed, "available", "unavailable");
        });
  }

  Reply status(@Nullable String station) {
    return forStations(station, this::json);
  }

  private Reply forStations(@Nullable String station, Function<List<StationStatus>, Reply> answer) {
    if (station == null) {
      return answer.apply(board.entries().stream().map(StatusBoard.Entry::status).toList());
    }
    StatusBoard.Entry entry = board.entry(station);
    return entry == null
        ? Reply.text(404, "no such station")
        : answer.apply(List.of(entry.status()));
  }

  private Reply json(List<StationStatus> statuses) {
    JsonWriter json = new JsonWriter(statuses.stream().mapToInt(StatusJson::expectedBytes).sum());
    json.beginObject().name("version").text(Version.CURRENT).name("stations").beginArray();
    for (StationStatus status : statuses) {
      json.beginObject();
      StatusJson.write(json, status, clock.nanos(), clock.epochMillis());
      json.name("state_problem").text(status.stateProblem());
      json.name("latches_lost").text(status.latchesLost());
      json.name("link").beginObject();
      json.name("source").text(status.link().source());
      json.name("connected").value(status.link().connected());
      json.name("text").text(status.link().text());
      json.endObject().endObject();
    }
    return new Reply("application/json", json.endArray().endObject().toBytes());
  }

  private static Reply verdict(List<String> problems, boolean detailed, String good, String bad) {
    if (problems.isEmpty()) {
      return Reply.text(200, good);
    }
    StringBuilder text = new StringBuilder(bad);
    if (detailed) {
      problems.forEach(problem -> text.append('\n').append(Text.printable(problem)));
    }
    return Reply.text(UNAVAILABLE, text.toString());
  }

  private static String describe(Reason reason, StationReport report) {
    return reason.wireName() + ": " + report.meaning(reason) + ". " + report.remedy(reason);
  }
}
