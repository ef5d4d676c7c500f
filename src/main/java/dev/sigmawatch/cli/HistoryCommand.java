package dev.sigmawatch.cli;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.history.History;
import dev.sigmawatch.history.HistoryJson;
import dev.sigmawatch.history.ServiceFigures;
import dev.sigmawatch.history.Span;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.recording.TimeSpan;
import dev.sigmawatch.report.Document;
import dev.sigmawatch.report.HistoryFindings;
import dev.sigmawatch.report.HistoryFindings.Service;
import dev.sigmawatch.store.HistoryArchive;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "history",
    description = {
      "Shows availability, continuity, and the outages with their causes.",
      "It reads the state folder, whether the daemon runs or not. Time that the daemon was down counts as an outage."
    },
    footer = {
      "%nExamples:",
      "  sigmawatch history --from 7d --state-dir /var/lib/sigmawatch",
      "  sigmawatch history --from 2025-01-01 --to 2025-02-01 --report january.html --config my.yaml"
    })
final class HistoryCommand implements Runnable {
  private static final long DAY_MILLIS = 86_400_000;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      converter = RecordingOptions.BoundConverter.class,
      description =
          "Start here, and not with the first record. GPS time unless it ends in Z or UTC, as 2025-01-06 or '2025-01-06 12:00'; 12:00 today; or a duration before now, as 7d.")
  private TimeSpan.@Nullable Bound from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      converter = RecordingOptions.BoundConverter.class,
      description =
          "End here, and not now. Written like --from; a date means the start of that day.")
  private TimeSpan.@Nullable Bound to;

  @Option(
      names = "--json",
      description = "Print a line of JSON for each outage, and a last one with the figures.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write the result with every outage, as one HTML file.")
  private @Nullable Path report;

  @Mixin private StateOptions state = new StateOptions();

  private final List<Service> services = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  @Override
  public void run() {
    OutputFiles.checkWritable(report);
    OutputFiles.protect(state.configFile(), report);
    HistoryArchive archive = HistoryArchive.open(state.stateDir());
    collect(archive, HostClock.SYSTEM.now());
    if (services.isEmpty()) {
      throw new BadInputException(
          String.join("; ", warnings.subList(0, Math.min(3, warnings.size()))));
    }
    if (!archive.isLive()) {
      warnings.add(
          "This is the history of 'demo' or 'run --date', not of live data. Its times are the host's, not the data's");
    }
    Document document = new HistoryFindings(services).document(warnings);
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      printJson(out, archive.isLive());
    } else {
      out.print(document.text());
    }
    OutputFiles.flush(out);
    if (report != null) {
      document.writeHtml(
          report,
          ReportOrigin.of(spec)
              .fact("State folder", state.stateDir().toAbsolutePath().toString())
              .file("Configuration", state.configFile()));
    }
  }

  private void collect(HistoryArchive archive, Instant now) {
    long nowMillis = History.millis(GpsTime.ofUtc(now));
    long fromMillis = from == null ? Long.MIN_VALUE : millis(from, nowMillis);
    long toMillis = to == null ? Long.MAX_VALUE : millis(to, nowMillis);
    if (fromMillis >= toMillis) {
      throw new BadInputException(
          "--from ("
              + History.time(fromMillis)
              + ") must be before --to ("
              + History.time(toMillis)
              + ")");
    }
    List<String> stations =
        state.station() == null
            ? archive.stationIds()
            : List.of(ControlRequest.stationAmong(state.station(), archive.stationIds()));
    for (String station : stations) {
      try {
        add(station, archive.read(station, now), fromMillis, toMillis);
      } catch (BadInputException unreadable) {
        warnings.add(Text.cause(unreadable));
      }
    }
  }

  private void add(String station, History history, long fromMillis, long toMillis) {
    if (history.isEmpty()) {
      warnings.add(station + " has no history in " + state.stateDir() + " yet");
      return;
    }
    List<ServiceFigures> figures = history.figures(fromMillis, toMillis);
    figures.forEach(one -> services.add(new Service(station, one)));
    List<Span> spans = Objects.requireNonNull(history.spans().get(History.STATION));
    Span last = spans.get(spans.size() - 1);
    if (last.reasons().contains(Span.DAEMON_DOWN) && toMillis > last.fromMillis()) {
      warnings.add(
          Text.format(
              "no daemon has recorded %s since %s, and the time since then counts as an outage",
              station, History.time(last.fromMillis())));
    }
    if (figures.isEmpty() || (from != null && fromMillis < history.startMillis())) {
      warnings.add(
          Text.format(
              "the history of %s covers only %s to %s",
              station, History.time(history.startMillis()), History.time(history.endMillis())));
    }
  }

  private static long millis(TimeSpan.Bound bound, long nowMillis) {
    GpsTime now = History.time(nowMillis);
    GpsTime midnight = History.time(nowMillis - Math.floorMod(nowMillis, DAY_MILLIS));
    long millis = History.millis(bound.resolve(now, midnight));
    // For a recording a duration counts forward from the first epoch. Here it counts back from now.
    return bound instanceof TimeSpan.Elapsed ? nowMillis - (millis - nowMillis) : millis;
  }

  private void printJson(PrintWriter out, boolean live) {
    JsonWriter summary = new JsonWriter(1024).beginObject().name("type").text("summary");
    summary.name("live").value(live);
    summary.name("services").beginArray();
    for (Service service : services) {
      for (ServiceFigures.Outage outage : service.figures().outages()) {
        JsonWriter line = new JsonWriter(256).beginObject().name("type").text("outage");
        line.name("station").text(service.station());
        HistoryJson.writeOutage(line, service.figures().service(), outage);
        out.print(line.endObject() + "\n");
      }
      summary.beginObject().name("station").text(service.station());
      HistoryJson.writeFigures(summary, service.figures());
      summary.endObject();
    }
    summary.endArray().name("warnings").beginArray();
    warnings.forEach(summary::text);
    out.print(summary.endArray().endObject() + "\n");
  }
}
