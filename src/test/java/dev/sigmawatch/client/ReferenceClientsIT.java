package dev.sigmawatch.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.noise.ModelId;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.GuidanceSchema;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code watch --flight} and the C program, against the jar's live daemon. */
class ReferenceClientsIT {
  private static final String CONFIG = "monitor: {sample_period_s: 2}\n" + ReplayLines.APPROACHES;

  @TempDir Path folder;

  private final List<Process> processes = new ArrayList<>();
  private Screen watch;
  private Screen inC;

  /** A program's output. */
  private record Screen(Path file) {
    String text() throws IOException {
      return Files.readString(file);
    }

    /** Waits for the text to come after the first so many characters. */
    void awaitAfter(int seen, String wanted) {
      await()
          .atMost(RunningDaemon.PATIENCE)
          .untilAsserted(() -> assertThat(text().substring(seen)).contains(wanted));
    }
  }

  @AfterEach
  void stop() {
    processes.forEach(Process::destroyForcibly);
  }

  @Test
  void bothFollowGoodDataAndRefuseCorruptSilentAndStaleData() throws Exception {
    Path program =
        CompiledClient.compile("client", "-DSW_POSIX_MAIN", CompiledClient.SOURCE, "-lm");
    Path config = ReplayLines.config(folder, CONFIG);
    Path model = calibrate(config);
    String modelId = ModelId.of(ModelFile.read(model));
    try (RunningDaemon daemon =
            RunningDaemon.start(
                "run",
                "--config",
                config,
                "--model",
                model,
                "--auto-calibrate",
                "--state-dir",
                folder.resolve("state"),
                "--source",
                receiver());
        FaultyRelay relay = new FaultyRelay(daemon.guidancePort())) {
      GuidanceClient all = daemon.connect();
      GuidanceClient brief = daemon.connect();
      brief.send("{\"subscribe\":[\"ref1\",\"typo\"],\"satellites\":false}");
      watch = start("watch", Outcome.jarCommand("watch", relay.port(), "--flight"));
      inC =
          start(
              "c",
              List.of(program.toString(), "-m", modelId, "127.0.0.1", "" + relay.port(), "ref1"));

      after(() -> {}, "ref1 available", "usable ");
      after(() -> relay.damage(true), "fails its CRC", "broken");
      after(() -> relay.damage(false), "ref1 available", "usable ");
      after(() -> daemon.signal("STOP"), "nothing came for 2 s", "silent");
      after(() -> daemon.signal("CONT"), "ref1 available", "usable ");
      // Every line then comes steadily and looks fresh, but for its time tag.
      after(() -> relay.delay(4_000), "time_mismatch", "time_mismatch");

      assertThat(daemon.terminate()).isZero();
      all.untilEnd();
      assertThat(all.lines()).anyMatch(GuidanceClient.reason("shutting_down"));
      assertThat(all.lines()).anyMatch(line -> line.has("calibration"));
      assertThat(brief.lines()).anyMatch(GuidanceClient.type("error"));
      assertThat(brief.lines())
          .filteredOn(GuidanceClient.available())
          .anyMatch(line -> line.findValues("satellites").isEmpty());
      Stream.concat(all.lines().stream(), brief.lines().stream())
          .forEach(GuidanceSchema::assertValid);
      assertShownLevelsWereSent(all.lines());
    }
  }

  @Test
  void theJavaPackageCompilesAloneAndTheCLibraryNeedsOnlyArithmetic() throws IOException {
    List<String> javac = new ArrayList<>(List.of("-proc:none", "-d", folder.toString(), "-cp"));
    javac.add(
        Stream.of(JsonNode.class, JsonParser.class, JsonProperty.class, Nullable.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation().toString())
            .map(url -> Path.of(URI.create(url)).toString())
            .collect(Collectors.joining(File.pathSeparator)));
    try (Stream<Path> sources = Files.list(Path.of("src/main/java/dev/sigmawatch/client"))) {
      sources.forEach(source -> javac.add(source.toString()));
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, javac.toArray(String[]::new)))
        .isZero();

    Path object =
        CompiledClient.compile("client.o", "-fno-sanitize=all", "-c", CompiledClient.SOURCE);
    assertThat(Outcome.ofProgram("nm", "--undefined-only", "--just-symbols", object).out().lines())
        .isNotEmpty()
        .allMatch(
            name ->
                name.matches(
                    "sin|cos|sincos|tan|exp|pow|sqrt|hypot|mem(cmp|cpy|set)|str(len|ncmp|spn|str)|_.*"));
  }

  private void assertShownLevelsWereSent(List<JsonNode> lines) throws IOException {
    List<Double> sent =
        lines.stream()
            .filter(GuidanceClient.available())
            .map(line -> line.get("vpl_m").asDouble())
            .toList();
    List<String> shown =
        Pattern.compile("(?:usable|ref1 available +VPL) ([0-9.]+) m")
            .matcher(watch.text() + inC.text())
            .results()
            .map(level -> level.group(1))
            .toList();
    assertThat(shown).hasSizeGreaterThanOrEqualTo(6);
    for (String meters : shown) {
      assertThat(sent).anyMatch(level -> Math.abs(level - Double.parseDouble(meters)) < 0.011);
    }
  }

  /** Makes a change, and waits until each client has shown its words for it. */
  private void after(Runnable change, String watchWords, String wordsInC) throws IOException {
    int watchSeen = watch.text().length();
    int seenInC = inC.text().length();
    change.run();
    watch.awaitAfter(watchSeen, watchWords);
    inC.awaitAfter(seenInC, wordsInC);
  }

  private Path calibrate(Path config) {
    Path model = folder.resolve("model.yaml");
    Path data = ReplayLines.simulate(folder, "--duration=1h", "--interval=2", "--multipath=0");
    Outcome outcome = Outcome.ofCommand("calibrate", data, "--config", config, "--out", model);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return model;
  }

  /** Starts a simulated receiver that runs in real time, and gives its address. */
  private String receiver() throws IOException {
    Screen simulator =
        start(
            "simulator",
            Outcome.jarCommand(
                "simulate", "--listen=127.0.0.1:0", "--systems=GE", "--multipath=0"));
    simulator.awaitAfter(0, "127.0.0.1:");
    Matcher address = Pattern.compile("127\\.0\\.0\\.1:\\d+").matcher(simulator.text());
    assertThat(address.find()).isTrue();
    return "tcp://" + address.group();
  }

  private Screen start(String name, List<String> command) throws IOException {
    Path file = folder.resolve(name + ".out");
    processes.add(
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(file.toFile())
            .start());
    return new Screen(file);
  }
}
