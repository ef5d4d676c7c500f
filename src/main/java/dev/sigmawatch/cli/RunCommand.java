package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.config.StationConfig;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.service.Daemon;
import dev.sigmawatch.service.DaemonPlan;
import dev.sigmawatch.service.StationPlan;
import dev.sigmawatch.source.SourceUri;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The daemon on real sources. */
@Command(
    name = "run",
    description = {
      "Runs the daemon, which monitors receivers and publishes alarms and protection levels.",
      "With --date the source is taken to be a recording, which may come at any speed. A changed"
          + " model or orbit file is read again; SIGHUP does it at once."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  sigmawatch run --source 'serial:///dev/ttyACM0?baud=460800'",
      "  sigmawatch run --source ntrip://caster.example:2101/BASE --model base.yaml",
      "  sigmawatch run --config /etc/sigmawatch/sigmawatch.yaml --check"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--source",
      paramLabel = "URI",
      description = {
        "serial:///dev/ttyACM0?baud=460800, tcp://host:port, or",
        "ntrip://[user:password@]host:port/MOUNT (ntrips:// for TLS)."
      })
  private @Nullable String source;

  @Option(
      names = "--check",
      description = "Check the configuration and the files that it names, and exit.")
  private boolean check;

  @Option(
      names = "--auto-calibrate",
      description =
          "With no model, learn one for a day, check it and adopt it. With a model, report drift and offer a better one.")
  private boolean autoCalibrate;

  @Mixin private InputOptions input;
  @Mixin private ServiceOptions service;

  @Override
  public Integer call() {
    DaemonPlan plan = plan();
    if (!check) {
      return Daemon.run(plan, (guidance, page) -> {});
    }
    Daemon.check(plan);
    int count = plan.stations().size();
    spec.commandLine()
        .getOut()
        .println(
            "The configuration is valid: " + count + (count == 1 ? " station." : " stations."));
    spec.commandLine().getOut().flush();
    return 0;
  }

  private DaemonPlan plan() {
    Config config = input.config();
    List<Path> orbitFiles = new ArrayList<>(input.navOptionFiles());
    orbitFiles.addAll(config.ephemeris().files());
    return new DaemonPlan(
        config,
        input.date() == null ? Mode.LIVE : Mode.REPLAY,
        input.date(),
        service.guidance(config),
        service.http(config),
        service.relay(config),
        service.stateDir(config),
        new OrbitSources(config.ephemeris().streams(), orbitFiles),
        stations().stream()
            .map(input::overridden)
            .map(StationPlan::of)
            .map(station -> autoCalibrate ? station.calibratingItself() : station)
            .toList());
  }

  private List<StationConfig> stations() {
    if (source != null) {
      SourceUri uri = SourceUri.parse(source);
      StationConfig known = input.station();
      return List.of(
          known == null
              ? new StationConfig(
                  "ref1", uri, null, null, OrbitSources.NONE, input.approaches(), false, null)
              : new StationConfig(
                  known.id(),
                  uri,
                  known.model(),
                  known.position(),
                  known.ephemeris(),
                  known.approaches(),
                  known.autoCalibrate(),
                  known.relayTo()));
    }
    List<StationConfig> stations = input.stations();
    if (stations.isEmpty()) {
      throw new BadInputException(
          input.configFile() != null
              ? "the configuration lists no station; add one under 'stations', or give --source URI"
              : "nothing to monitor; give --source URI or --config FILE, or try 'sigmawatch demo'");
    }
    if (stations.size() > 1 && input.overridesStation()) {
      throw new BadInputException(
          "--model and --position fit one station; choose it with --station, or set them in the"
              + " configuration");
    }
    return stations;
  }
}
