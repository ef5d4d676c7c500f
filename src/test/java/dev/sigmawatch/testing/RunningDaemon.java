package dev.sigmawatch.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The built jar's {@code run} or {@code demo}, listening on free loopback ports. */
public final class RunningDaemon implements AutoCloseable {
  /** Generous, for a busy machine. A wait that ends well does not use it up. */
  public static final Duration PATIENCE = Duration.ofSeconds(120);

  private static final Pattern PORTS =
      Pattern.compile("guidance on \\S+:(\\d+), page on \\S+:(\\d+)");

  private final Process process;
  private final Path output;
  private final int guidancePort;
  private final int httpPort;
  private final List<GuidanceClient> readers = new CopyOnWriteArrayList<>();

  /** An HTTP answer. */
  public record Reply(int status, String body) {
    public JsonNode json() {
      return GuidanceClient.parse(body);
    }
  }

  private RunningDaemon(List<String> command, Map<String, String> environment) throws IOException {
    output = Files.createTempFile("sigmawatch", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
    try {
      await()
          .atMost(PATIENCE)
          .pollInterval(Duration.ofMillis(20))
          .until(() -> !process.isAlive() || PORTS.matcher(log()).find());
      Matcher ports = PORTS.matcher(log());
      if (!ports.find()) {
        throw new AssertionError("the daemon did not start:\n" + log());
      }
      guidancePort = Integer.parseInt(ports.group(1));
      httpPort = Integer.parseInt(ports.group(2));
    } catch (RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  /** Starts the jar and waits until it listens. Give {@code run} a {@code --state-dir}. */
  public static RunningDaemon start(Object... arguments) {
    return start(Map.of(), Outcome.jarCommand(arguments));
  }

  /** The same for a whole command line, which must become or exec the daemon's process. */
  public static RunningDaemon start(Map<String, String> environment, List<String> command) {
    List<String> words = new ArrayList<>(command);
    for (String listener : List.of("--guidance", "--http")) {
      if (!words.contains(listener)) {
        words.addAll(List.of(listener, "127.0.0.1:0"));
      }
    }
    try {
      return new RunningDaemon(words, environment);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public int guidancePort() {
    return guidancePort;
  }

  public int httpPort() {
    return httpPort;
  }

  /** For a daemon whose relay listens. */
  public int relayPort() {
    String before = "the relay listens on 127.0.0.1:";
    awaitLog(before);
    String rest = log().substring(log().indexOf(before) + before.length());
    return Integer.parseInt(rest.substring(0, rest.indexOf(',')));
  }

  public long pid() {
    return process.pid();
  }

  /** Standard output and error so far. */
  public String log() {
    try {
      return new String(Files.readAllBytes(output), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void awaitLog(String text) {
    await().atMost(PATIENCE).untilAsserted(() -> assertThat(log()).contains(text));
  }

  /** A plain HTTP GET of a path such as "/metrics". */
  public Reply get(String path) {
    try {
      HttpURLConnection connection =
          (HttpURLConnection)
              URI.create("http://127.0.0.1:" + httpPort + path)
                  .toURL()
                  .openConnection(Proxy.NO_PROXY);
      connection.setReadTimeout((int) PATIENCE.toMillis());
      int status = connection.getResponseCode();
      try (var body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
        return new Reply(status, new String(body.readAllBytes(), StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Connects a guidance client, which has been greeted when this returns. */
  public GuidanceClient connect() {
    GuidanceClient reader = new GuidanceClient(guidancePort, this::log);
    readers.add(reader);
    reader.await(line -> line.path("type").asText().equals("hello"));
    return reader;
  }

  /** Sends a signal such as "HUP" to this process alone. */
  public void signal(String name) {
    Outcome.ofProgram("sh", "-c", "kill -s " + name + " " + process.pid());
  }

  /** Sends SIGTERM and returns the exit status. */
  public int terminate() {
    process.destroy();
    return awaitExit();
  }

  /** Sends SIGKILL and waits for the end. */
  public void kill() {
    process.destroyForcibly();
    awaitExit();
  }

  public int awaitExit() {
    return process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  @Override
  public void close() {
    kill();
    readers.forEach(GuidanceClient::close);
    try {
      Files.deleteIfExists(output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
