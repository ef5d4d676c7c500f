package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ConfigFile;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.MonitorState;
import dev.sigmawatch.store.Latches;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code reset} command. */
@Command(
    name = "reset",
    description = {
      "Clears a latched alarm after a repair.",
      "Stop the daemon first. The reset is journalled with its reason, the CUSUM starts afresh, and"
          + " the satellite is tested again before it is used."
    },
    footer = {
      "%nExample:",
      "  sigmawatch reset G07 --reason 'antenna cable replaced' --state-dir /var/lib/sigmawatch"
    })
final class ResetCommand implements Runnable {
  private static final String STATION = "station";
  private static final String ALL = "all";
  private static final int MAX_REASON_CHARS = 1000;
  private static final int MAX_IDS_SHOWN = 10;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "SATELLITE",
      description =
          "A satellite such as G07, 'station' for the station alarm, or 'all' for every latch.")
  private String target;

  @Option(
      names = "--reason",
      required = true,
      paramLabel = "TEXT",
      description = "What was repaired, for the journal.")
  private String reason;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The daemon's configuration, which names the state folder.")
  private @Nullable Path configFile;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "The state folder; overrides the configuration.")
  private @Nullable Path stateDir;

  @Option(
      names = "--station",
      paramLabel = "ID",
      description = "Which station, if there are several.")
  private @Nullable String stationId;

  @Override
  public void run() {
    String wanted = wanted();
    if (reason.isBlank() || reason.length() > MAX_REASON_CHARS) {
      throw new BadInputException(
          "--reason must say what was repaired, in up to " + MAX_REASON_CHARS + " characters");
    }
    Config config = configFile == null ? Config.defaults() : ConfigFile.read(configFile);
    PrintWriter out = spec.commandLine().getOut();
    try (Latches latches = Latches.open(stateDir != null ? stateDir : config.stateDir())) {
      String id = station(latches.stationIds(), config);
      List<String> latched = latched(latches.state(id));
      if (!wanted.equals(ALL) && !latched.contains(wanted)) {
        throw new BadInputException(
            id
                + ": "
                + wanted
                + " is not latched, so nothing was reset; "
                + (latched.isEmpty()
                    ? "no alarm is latched"
                    : "latched: " + String.join(" ", latched)));
      }
      for (String name : wanted.equals(ALL) ? latched : List.of(wanted)) {
        latches.reset(id, name.equals(STATION) ? null : Satellite.parse(name), reason);
        out.println(id + ": reset " + name);
      }
      List<String> left = latched(latches.state(id));
      out.println(
          id
              + (left.isEmpty()
                  ? ": no alarm is latched"
                  : ": still latched: " + String.join(" ", left)));
    } finally {
      out.flush();
    }
  }

  private String wanted() {
    String word = target.toLowerCase(Locale.ROOT);
    if (word.equals(STATION) || word.equals(ALL)) {
      return word;
    }
    Satellite satellite = Satellite.parse(target.toUpperCase(Locale.ROOT));
    if (satellite == null) {
      throw new BadInputException(
          "'"
              + target
              + "' is not a satellite such as G07, nor the word 'station' or 'all'; a station's id goes after --station");
    }
    return satellite.toString();
  }

  private String station(List<String> stored, Config config) {
    String id = stationId;
    if (id == null && config.stations().size() == 1) {
      id = config.stations().get(0).id();
    } else if (id == null && stored.size() == 1) {
      id = stored.get(0);
    }
    if (id != null && stored.contains(id)) {
      return id;
    }
    String known =
        String.join(", ", stored.subList(0, Math.min(stored.size(), MAX_IDS_SHOWN)))
            + (stored.size() > MAX_IDS_SHOWN ? ", ..." : "");
    throw new BadInputException(
        (id == null ? "there are several stations" : "there is no state for station '" + id + "'")
            + "; give --station with one of "
            + known);
  }

  private static List<String> latched(MonitorState state) {
    List<String> names = new ArrayList<>();
    if (state.stationLatched()) {
      names.add(STATION);
    }
    state.latches().keySet().forEach(satellite -> names.add(satellite.toString()));
    return names;
  }
}
