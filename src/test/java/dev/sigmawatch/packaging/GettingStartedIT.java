package dev.sigmawatch.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands of docs/guide/start.md in an empty folder, with a clone and with the package.
 *
 * <p>It departs from the page in four ways: the build has already run, the package is unpacked and
 * not installed, the port numbers are replaced by free ones, and Java uses only its quick compiler.
 */
class GettingStartedIT {
  private static final Path PAGE = Path.of("docs/guide/start.md");
  private static final Pattern COMMANDS = Pattern.compile("(?ms)^```sh\n(.*?)^```");
  private static final Pattern PORT = Pattern.compile("\\b(2101|2102|2103|5640|9640)\\b");
  private static final Pattern ASSURED_APPROACH =
      Pattern.compile("ref1/rwy27 available +VPL (\\S+) m +LPL \\S+ m +\\d+ satellites  assured");
  private static final int DGPS = 4;

  @TempDir Path folder;

  @Test
  void theCloneAndThePackageReachAnAssuredApproachAndAProtectedRover() throws Exception {
    Stream.of("bash", "curl", "convbin", "rnx2rtkp").forEach(Needs::program);
    String[] parts = Files.readString(PAGE).split("## Describe the station", 2);
    List<String> install = commandsIn(parts[0]).lines().toList();
    Unpacked deb = Unpacked.into(folder);
    assertThat(install).hasSize(3);
    assertThat(install.get(0)).isEqualTo("mvn -q -DskipTests package");
    assertThat(install.get(2))
        .isEqualTo("sudo apt install ./target/" + deb.archive().getFileName());
    String alias = install.get(1);
    String path = "PATH='" + deb.launcher().getParent() + "'" + File.pathSeparator + "$PATH";

    // Both run at once, since most of their time is spent waiting for the simulated receivers.
    List<String> steps = withFreePorts(commandsIn(parts[1]), 2);
    try (Terminal clone = new Terminal(folder.resolve("clone"), alias, steps.get(0));
        Terminal packaged = new Terminal(folder.resolve("package"), path, steps.get(1))) {
      assertReachesTheGoal(clone);
      assertReachesTheGoal(packaged);
    }
  }

  private static void assertReachesTheGoal(Terminal terminal) throws Exception {
    String output = terminal.awaitOutput();
    Matcher approach = ASSURED_APPROACH.matcher(output);
    assertThat(approach.find()).as(output).isTrue();
    double levelMeters = Double.parseDouble(approach.group(1));

    // The sky follows the clock. Over five days of it, the fault moved the rover by 3 m or more.
    assertThat(errors(terminal.folder.resolve("direct.pos")))
        .as(output)
        .isNotEmpty()
        .allMatch(error -> error.horizontalMeters > 2);
    assertThat(errors(terminal.folder.resolve("relay.pos")))
        .as(output)
        .isNotEmpty()
        .allMatch(error -> error.horizontalMeters < 1 && error.verticalMeters < levelMeters);
    assertThat(terminal.folder.resolve("direct.obs")).content().contains("\nC01");
    assertThat(terminal.folder.resolve("relay.obs")).content().doesNotContain("\nC01");
  }

  private static String commandsIn(String text) {
    return COMMANDS.matcher(text).results().map(one -> one.group(1)).collect(Collectors.joining());
  }

  /** Returns copies of the commands, each with ports of its own. */
  private static List<String> withFreePorts(String commands, int copies) throws IOException {
    List<String> ports =
        PORT.matcher(commands).results().map(port -> port.group()).distinct().toList();
    List<ServerSocket> held = new ArrayList<>();
    List<String> changed = new ArrayList<>();
    try {
      for (int copy = 0; copy < copies; copy++) {
        String text = commands;
        for (String port : ports) {
          ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
          held.add(free);
          text = text.replaceAll("\\b" + port + "\\b", String.valueOf(free.getLocalPort()));
        }
        changed.add(text);
      }
    } finally {
      for (ServerSocket socket : held) {
        socket.close();
      }
    }
    return changed;
  }

  /** The DGPS fixes of rnx2rtkp, whose columns are week, second, east, north, up and quality. */
  private static List<RoverError> errors(Path solution) throws IOException {
    return Files.readAllLines(solution).stream()
        .filter(line -> !line.startsWith("%"))
        .map(line -> Stream.of(line.trim().split(" +")).mapToDouble(Double::parseDouble).toArray())
        .filter(row -> row[5] == DGPS)
        .map(row -> new RoverError(Math.hypot(row[2], row[3]), Math.abs(row[4])))
        .toList();
  }

  private record RoverError(double horizontalMeters, double verticalMeters) {}

  /** A shell that installs in the project's folder, and then takes the steps in an empty one. */
  private static final class Terminal implements AutoCloseable {
    private final Path folder;
    private final Path output;
    private final Process shell;

    Terminal(Path folder, String install, String steps) throws IOException {
      this.folder = Files.createDirectory(folder);
      output = Path.of(folder + ".out");
      // The final wait ends only if the page's last step has stopped all that it started.
      List<String> lines = List.of("shopt -s expand_aliases", install, "cd \"$1\"", steps, "wait");
      Path script = Files.write(Path.of(folder + ".sh"), lines);
      ProcessBuilder builder = new ProcessBuilder("bash", script.toString(), folder.toString());
      // Twelve short-lived JVMs would spend much of their time in the optimising compiler.
      builder.environment().put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
      shell = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    }

    /** Returns all that the commands printed, followed by the daemon's log. */
    String awaitOutput() throws IOException, InterruptedException {
      boolean ended = shell.waitFor(RunningDaemon.PATIENCE.toSeconds(), TimeUnit.SECONDS);
      Path log = folder.resolve("daemon.log");
      String text = Files.readString(output) + (Files.exists(log) ? Files.readString(log) : "");
      assertThat(ended).as("the commands end:%n%s", text).isTrue();
      return text;
    }

    @Override
    public void close() {
      List<ProcessHandle> started = shell.descendants().toList();
      shell.destroyForcibly();
      started.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
