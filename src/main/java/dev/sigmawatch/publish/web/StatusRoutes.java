package dev.sigmawatch.publish.web;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.DaemonCauses;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.StatusJson;
import dev.sigmawatch.publish.VerdictJson;
import dev.sigmawatch.publish.web.Page.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes that are answered from the latest statuses. */
record StatusRoutes(StatusBoard board, HostClock clock) {
  private static final int UNAVAILABLE = 503;

  /** The codes of the causes that are faults of the daemon, and not of a receiver. */
  private static final Set<String> DAEMON_FAULTS =
      Set.of(
          Reason.INTERNAL_ERROR.wireName(),
          Reason.SHUTTING_DOWN.wireName(),
          NotAssured.LATCHES_LOST.wireName(),
          DaemonCauses.STATE_NOT_SAVED);

  /** Whether the daemon itself works, whatever the receivers do. */
  Reply health(boolean detailed) {
    List<String> problems = new ArrayList<>();
    for (StatusBoard.Entry entry : board.entries()) {
      StationStatus status = entry.status();
      if (isPlainlyUp(status)) {
        continue;
      }
      status.verdictAt(clock.nanos()).station().causes().stream()
          .filter(cause -> DAEMON_FAULTS.contains(cause.code()))
          .forEach(cause -> problems.add(status.station() + ": " + cause.line()));
    }
    return answer(problems, detailed, "ok", "unhealthy");
  }

  /**
   * Whether every station is available with all its latches. The query may name one {@code station}
   * and one {@code approach}, and may {@code require} that they are assured.
   */
  Reply readiness(Map<String, String> query, boolean detailed) {
    String required = query.getOrDefault("require", "available");
    if (!required.equals("available") && !required.equals("assured")) {
      return Reply.text(400, "require must be available or assured");
    }
    return forStations(
        query.get("station"),
        statuses -> readiness(statuses, query.get("approach"), required, detailed));
  }

  private Reply readiness(
      List<StationStatus> statuses, @Nullable String approach, String required, boolean detailed) {
    List<String> problems = new ArrayList<>();
    boolean found = approach == null;
    for (StationStatus status : statuses) {
      if (approach == null && required.equals("available") && isPlainlyUp(status)) {
        continue;
      }
      Verdict verdict = status.verdictAt(clock.nanos());
      List<Verdict.Service> asked =
          approach == null
              ? List.of(verdict.station())
              : verdict.approaches().stream().filter(one -> one.id().equals(approach)).toList();
      found |= !asked.isEmpty();
      asked.stream()
          .flatMap(service -> service.causes().stream())
          .filter(cause -> prevents(cause, required))
          .forEach(cause -> problems.add(status.station() + ": " + cause.line()));
    }
    if (!found) {
      return Reply.text(404, "no such approach");
    }
    return answer(
        problems, detailed, required, required.equals("assured") ? "not assured" : "unavailable");
  }

  /** Spares a plain probe the verdicts of a large network, which take some 15 µs each. */
  private boolean isPlainlyUp(StationStatus status) {
    return status.reportAt(clock.nanos()).available()
        && status.stateSaved()
        && status.latchesLost() == null;
  }

  private static boolean prevents(Cause cause, String required) {
    return switch (cause.effect()) {
      case UNAVAILABLE, STARTING -> true;
      case NOT_ASSURED -> required.equals("assured") || cause.is(NotAssured.LATCHES_LOST);
      default -> false;
    };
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
      long nowNanos = clock.nanos();
      StatusJson.write(json, status, nowNanos, clock.epochMillis());
      VerdictJson.write(json.name("verdict"), status.verdictAt(nowNanos));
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

  private static Reply answer(List<String> problems, boolean detailed, String good, String bad) {
    if (problems.isEmpty()) {
      return Reply.text(200, good);
    }
    StringBuilder text = new StringBuilder(bad);
    if (detailed) {
      problems.forEach(problem -> text.append('\n').append(Text.printable(problem)));
    }
    return Reply.text(UNAVAILABLE, text.toString());
  }
}
