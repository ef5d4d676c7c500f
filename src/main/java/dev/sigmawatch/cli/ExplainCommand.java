package dev.sigmawatch.cli;

import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.report.AlarmFindings;
import dev.sigmawatch.report.Document;
import dev.sigmawatch.store.AlarmArchive;
import dev.sigmawatch.store.JournalEntry;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "explain",
    description = {
      "Says why an alarm was raised: what the monitor saw, and the causes that fit.",
      "It reads the state folder, whether the daemon runs or not. Without arguments it takes the last alarm of any station. With --station demo it finds a running demo."
    },
    footer = {
      "%nExamples:",
      "  sigmawatch explain --state-dir /var/lib/sigmawatch",
      "  sigmawatch explain G07 --at '2025-01-06 03:10' --report g07.html --state-dir /var/lib/sigmawatch"
    })
final class ExplainCommand implements Runnable {
  private record Found(String station, JournalEntry.Event entry) {}

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "SATELLITE",
      description = "A satellite such as G07, or 'station' for the station alarm.")
  private @Nullable String target;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Take the alarm nearest to this GPS time, and not the last.")
  private @Nullable GpsTime at;

  @Option(
      names = "--monitor",
      paramLabel = "NAME",
      description = "Take only alarms of this monitor, such as variance or smoothed.")
  private @Nullable String monitor;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a report with charts.")
  private @Nullable Path report;

  @Mixin private StateOptions state;

  @Override
  public void run() {
    OutputFiles.checkWritable(report);
    OutputFiles.protect(state.configFile(), report);
    String wanted = wanted();
    Path stateDir = state.stateDirOrDemo();
    AlarmArchive archive = new AlarmArchive(stateDir);
    Found found = find(archive, wanted, stateDir);
    MonitorEvent alarm = found.entry().event();
    Document document =
        new AlarmFindings(
                stateDir.toAbsolutePath(),
                found.station(),
                alarm,
                outcome(archive.entries(found.station()), found.entry()),
                archive.explain(found.station(), alarm))
            .document();
    PrintWriter out = spec.commandLine().getOut();
    out.println(Text.printable(document.title()));
    out.print(document.text());
    OutputFiles.flush(out);
    if (report != null) {
      document.writeHtml(
          report,
          ReportOrigin.of(spec)
              .fact("State folder", stateDir.toAbsolutePath().toString())
              .fact("Station", found.station())
              .fact("Journal entry", Long.toString(found.entry().sequence()))
              .file("Configuration", state.configFile()));
    }
  }

  private @Nullable String wanted() {
    if (target == null) {
      return null;
    }
    Satellite satellite = Satellite.parse(target.toUpperCase(Locale.ROOT));
    if (satellite == null && !target.equalsIgnoreCase(ControlRequest.STATION)) {
      throw new BadInputException(
          "'"
              + target
              + "' is not a satellite such as G07, nor the word 'station'; a station's id goes after --station");
    }
    return Objects.toString(satellite, ControlRequest.STATION);
  }

  private Found find(AlarmArchive archive, @Nullable String wanted, Path stateDir) {
    List<String> stations =
        state.station() == null
            ? archive.stationIds()
            : List.of(ControlRequest.stationAmong(state.station(), archive.stationIds()));
    GpsTime time = at;
    // Within a station the journal's order counts, since the host clock may have stepped.
    Comparator<Found> inStation = Comparator.comparingLong(one -> one.entry().sequence());
    Comparator<Found> acrossStations = Comparator.comparing(one -> one.entry().logged());
    Comparator<Found> nearest =
        Comparator.comparingDouble(
            one -> time == null ? 0 : -Math.abs(one.entry().event().time().secondsSince(time)));
    return stations.stream()
        .flatMap(id -> alarms(archive, id, wanted).max(nearest.thenComparing(inStation)).stream())
        .max(nearest.thenComparing(acrossStations))
        .orElseThrow(
            () ->
                new BadInputException(
                    "no alarm"
                        + (wanted == null ? "" : " on " + wanted)
                        + (monitor == null ? "" : " by the monitor " + monitor)
                        + " is journalled in "
                        + stateDir));
  }

  private Stream<Found> alarms(AlarmArchive archive, String id, @Nullable String wanted) {
    return archive.entries(id).stream()
        .filter(entry -> entry.type().equals(MonitorEvent.Type.ALARM.wireName()))
        .filter(
            entry ->
                wanted == null
                    || wanted.equals(Objects.toString(entry.satellite(), ControlRequest.STATION)))
        .map(entry -> new Found(id, (JournalEntry.Event) entry))
        .filter(one -> monitor == null || monitor.equals(one.entry().event().detector()));
  }

  /** A sentence that says whether the alarm was reset, cleared or is still latched. */
  private static String outcome(List<JournalEntry> journal, JournalEntry.Event alarm) {
    for (JournalEntry later : journal.subList(journal.indexOf(alarm) + 1, journal.size())) {
      if (later instanceof JournalEntry.Reset reset
          && Objects.equals(reset.satellite(), alarm.satellite())) {
        return "It was reset at "
            + reset.logged().truncatedTo(ChronoUnit.SECONDS)
            + ": "
            + reset.reason();
      }
      if (later instanceof JournalEntry.Event found
          && found.event().type() == MonitorEvent.Type.CLEAR
          && found.event().key().equals(alarm.event().key())) {
        return "It tested clean at " + found.event().time() + ".";
      }
    }
    return "It is still latched.";
  }
}
