package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ConfigFile;
import dev.sigmawatch.config.StationConfig;
import dev.sigmawatch.control.ControlClient;
import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.diagnostic.Text;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command finds the daemon's state. */
final class StateOptions {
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

  private @Nullable Config config;

  private Config config() {
    if (config == null) {
      config = configFile == null ? Config.defaults() : ConfigFile.read(configFile);
    }
    return config;
  }

  @Nullable Path configFile() {
    return configFile;
  }

  Path stateDir() {
    return stateDir != null ? stateDir : config().stateDir();
  }

  /** The same, but a running demo's folder if none was named and the demo is meant. */
  Path stateDirOrDemo() {
    boolean named = stateDir != null || configFile != null;
    boolean meant = stationId == null ? !Files.isDirectory(stateDir()) : stationId.equals("demo");
    Path demo = !named && meant ? DemoFolder.ofRunningDemo() : null;
    return demo == null ? stateDir() : demo;
  }

  /** The id of --station, else of the configuration's only station, else null. */
  @Nullable String station() {
    List<StationConfig> configured = config().stations();
    return stationId == null && configured.size() == 1 ? configured.get(0).id() : stationId;
  }

  /** Submits the request, and prints the answer. */
  void submit(ControlRequest request, PrintWriter out) {
    ControlClient.submit(stateDir(), request).forEach(line -> out.println(Text.printable(line)));
    out.flush();
  }
}
