package dev.sigmawatch.benchmark;

import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A temporary folder, and the product behind the launcher that its package ships. */
final class Workbench implements AutoCloseable {
  /** A finished program and its wall-clock time. */
  record Timed(double seconds, Outcome outcome) {}

  private final boolean quick;
  private final Path folder = Files.createTempDirectory("sigmawatch-benchmark");
  private final Path launcher;

  /** The build is a launcher, or a Debian package, which is unpacked. */
  Workbench(boolean quick, Path build) throws IOException {
    this.quick = quick;
    if (build.toString().endsWith(".deb")) {
      time(List.of("dpkg-deb", "--extract", build, file("unpacked")));
      launcher = file("unpacked/usr/bin/sigmawatch");
    } else {
      launcher = build;
    }
  }

  /** The jar that the launcher starts. */
  Path jar() throws IOException {
    return launcher.toRealPath().getParent().resolveSibling("share/sigmawatch/sigmawatch.jar");
  }

  /** A size, a count or a duration for this kind of run. */
  int size(int full, int inQuickRun) {
    return quick ? inQuickRun : full;
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  Path newFolder() throws IOException {
    return Files.createTempDirectory(folder, "run");
  }

  /** The command line for sigmawatch, with JVM options beyond the launcher's and the user's. */
  List<String> sigmawatch(String javaOptions, Object... arguments) {
    String options = System.getenv().getOrDefault("SIGMAWATCH_JAVA_OPTS", "") + " " + javaOptions;
    return Stream.concat(
            Stream.of("env", "SIGMAWATCH_JAVA_OPTS=" + options, launcher), Arrays.stream(arguments))
        .map(String::valueOf)
        .toList();
  }

  /** Starts {@code run} on this configuration, with an empty state folder. */
  RunningDaemon daemon(String javaOptions, String yaml, Object... options) throws IOException {
    Path home = newFolder();
    Path config = Files.writeString(home.resolve("sigmawatch.yaml"), yaml);
    Object[] arguments =
        Stream.concat(
                Stream.of("run", "--config", config, "--state-dir", home.resolve("state")),
                Arrays.stream(options))
            .toArray();
    return RunningDaemon.start(Map.of(), sigmawatch(javaOptions, arguments));
  }

  /** Runs a program that must succeed. */
  static Timed time(List<?> command) {
    long startNanos = System.nanoTime();
    Outcome outcome = Outcome.ofProgram(command.toArray());
    if (outcome.status() != 0) {
      throw new IllegalStateException(command + " failed: " + outcome.err());
    }
    return new Timed((System.nanoTime() - startNanos) / 1e9, outcome);
  }

  /** The smallest value that at least this share of the values does not exceed. */
  static double percentile(double[] values, double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted.length == 0 ? Double.NaN : sorted[(int) Math.ceil(share * sorted.length) - 1];
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
