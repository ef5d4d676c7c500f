package dev.sigmawatch.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleSupplier;

/** The C client, compiled strictly and driven through src/test/c/driver.c. */
final class CompiledClient implements DrivenClient {
  static final String SOURCE = "src/main/c/sigmawatch_client.c";

  private static final String STRICT =
      "-std=c99 -pedantic -O1 -Wall -Wextra -Wconversion -Wshadow -Wdouble-promotion -Wvla -Werror";
  private static final Path FOLDER = Path.of("target", "c");

  private static List<String> sanitizers;
  private static Path driver;

  private final Process process;
  private final BufferedReader answers;

  CompiledClient() {
    if (driver == null) {
      driver = compile("driver", "-Isrc/main/c", "src/test/c/driver.c", "-lm");
    }
    try {
      process =
          new ProcessBuilder(driver.toString())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    answers = process.inputReader();
  }

  /** With warnings as errors, and with the sanitizers where they work. */
  static Path compile(String name, String... arguments) {
    List<Object> command =
        new ArrayList<>(List.of(Needs.program("gcc"), "-o", FOLDER.resolve(name)));
    command.addAll(List.of(STRICT.split(" ")));
    command.addAll(sanitizers());
    command.addAll(List.of(arguments));
    Outcome compiled = Outcome.ofProgram(command.toArray());
    assertThat(compiled.status()).as(compiled.err()).isZero();
    return FOLDER.resolve(name);
  }

  /** A compiler may lack their libraries, and some kernels and sandboxes cannot run them. */
  private static List<String> sanitizers() {
    if (sanitizers == null) {
      String both = "-fsanitize=address,undefined";
      Path probe = FOLDER.resolve("probe");
      Path source = FOLDER.resolve("probe.c");
      try {
        Files.createDirectories(FOLDER);
        Files.writeString(source, "int main(void) { return 0; }\n");
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      boolean work =
          Outcome.ofProgram("gcc", both, "-o", probe, source).status() == 0
              && Outcome.ofProgram(probe).status() == 0;
      sanitizers = work ? List.of(both, "-fno-sanitize-recover=all") : List.of();
      System.out.println("The C client is compiled " + (work ? "with" : "without") + " sanitizers");
    }
    return sanitizers;
  }

  @Override
  public void configure(String approach, FlightRequirements flight) {
    FlightRequirements needs = Objects.requireNonNullElse(flight, FlightRequirements.PAPER);
    command(
        "new ref1",
        Objects.requireNonNullElse(approach, "-"),
        flight == null ? 0 : 1,
        needs.faultFreeRisk(),
        needs.monitorRisk(),
        needs.mtbsHours(),
        Objects.requireNonNullElse(needs.modelId(), "-"));
  }

  @Override
  public void pinCase(String caseId) {
    command("pin", Objects.requireNonNullElse(caseId, "-"));
  }

  @Override
  public void connect(long nowMillis) {
    command("connect", nowMillis);
  }

  @Override
  public void disconnect() {
    command("disconnect");
  }

  @Override
  public void feed(byte[] bytes, long nowMillis) {
    command("feed", nowMillis, bytes.length);
    send(bytes);
  }

  @Override
  public ClientLevels ask(Collection<String> own, long nowMillis, double gpsSeconds) {
    return levels("ask", own, nowMillis, gpsSeconds);
  }

  @Override
  public ClientGuidance guide(Collection<String> own, long nowMillis, double gpsSeconds) {
    ClientLevels levels = levels("guide", own, nowMillis, gpsSeconds);
    Iterator<String> words = answer().iterator();
    DoubleSupplier number = () -> Double.parseDouble(words.next());
    double smoothingSeconds = number.getAsDouble();
    ClientGuidance.Ahead ahead =
        new ClientGuidance.Ahead(
            number.getAsDouble(),
            number.getAsDouble(),
            number.getAsDouble(),
            words.next().equals("1"));
    List<ClientSatellite> satellites = new ArrayList<>();
    while (words.hasNext()) {
      String id = words.next();
      String signals = words.next();
      double sigmaMeters = number.getAsDouble();
      double weight = number.getAsDouble();
      ClientSatellite satellite =
          new ClientSatellite(
              id,
              signals,
              sigmaMeters,
              number.getAsDouble(),
              Integer.parseInt(words.next()),
              words.next().equals("1"));
      assertThat(weight).isEqualTo(satellite.weight());
      satellites.add(satellite);
    }
    return new ClientGuidance(levels, satellites, smoothingSeconds, ahead);
  }

  private ClientLevels levels(
      String question, Collection<String> own, long nowMillis, double gpsSeconds) {
    command(question, nowMillis, gpsSeconds, own == null ? "*" : "," + String.join(",", own));
    List<String> words = answer();
    return new ClientLevels(
        Usability.valueOf(words.get(0).toUpperCase(Locale.ROOT)),
        Double.parseDouble(words.get(1)),
        Double.parseDouble(words.get(2)),
        words.subList(3, words.size()));
  }

  private List<String> answer() {
    try {
      process.getOutputStream().flush();
      String answer = Objects.requireNonNull(answers.readLine(), "the C client has died");
      return List.of(answer.replace("nan", "NaN").split(" "));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }

  private void command(Object... words) {
    String line = String.join(" ", List.of(words).stream().map(String::valueOf).toList());
    send((line + "\n").getBytes(StandardCharsets.US_ASCII));
  }

  private void send(byte[] bytes) {
    try {
      process.getOutputStream().write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
