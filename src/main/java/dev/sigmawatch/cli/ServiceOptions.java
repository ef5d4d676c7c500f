package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ListenAddress;
import dev.sigmawatch.diagnostic.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code run} and {@code demo} share. Each overrides the configuration file. */
final class ServiceOptions {
  @Option(
      names = "--guidance",
      paramLabel = "HOST:PORT",
      description = "Where guidance computers connect (default 127.0.0.1:5640). Port 0 takes any.")
  private @Nullable String guidance;

  @Option(
      names = "--http",
      paramLabel = "HOST:PORT",
      description = "Where the page, metrics and probes are served (default 127.0.0.1:9640).")
  private @Nullable String http;

  @Option(
      names = "--relay",
      paramLabel = "HOST:PORT",
      description = "Where rovers get the observations that passed, by NTRIP (default: off).")
  private @Nullable String relay;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description =
          "The state folder, which keeps latches, the journal and the history across a restart.")
  private @Nullable Path stateDir;

  ListenAddress guidance(Config config) {
    return guidance == null ? config.guidance().listen() : parse("--guidance", guidance);
  }

  ListenAddress http(Config config) {
    return http == null ? config.http().listen() : parse("--http", http);
  }

  @Nullable ListenAddress relay(Config config) {
    return relay == null ? config.relay().listen() : parse("--relay", relay);
  }

  @Nullable Path stateDir() {
    return stateDir == null ? null : folder(stateDir.toAbsolutePath());
  }

  Path stateDir(Config config) {
    Path given = stateDir();
    return given != null ? given : folder(config.stateDir());
  }

  /**
   * Refuses a file in place of the folder. Other disk faults do not stop the start, because they
   * may be temporary.
   */
  private static Path folder(Path path) {
    if (Files.isRegularFile(path)) {
      throw new BadInputException(
          "cannot keep state in "
              + path
              + ": it is a file; name a folder with --state-dir or state_dir");
    }
    return path;
  }

  private static ListenAddress parse(String option, String text) {
    try {
      return ListenAddress.parse(text);
    } catch (BadInputException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }
}
