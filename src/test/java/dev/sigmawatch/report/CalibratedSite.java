package dev.sigmawatch.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** A simulated station with its model, for tests of reports. */
abstract class CalibratedSite {
  @TempDir static Path folder;
  static Path recording;
  static Path model;

  @BeforeAll
  static void calibrate() {
    Path day = simulate("day.rtcm3", "--interval", 30, "--duration", 86_400, "--seed", 2);
    model = folder.resolve("site.yaml");
    assertThat(Outcome.ofCommand("calibrate", day, "--out", model).status()).isZero();
    recording = simulate("hours.rtcm3", "--interval", 30, "--duration", 14_400);
  }

  static Path simulate(String name, Object... options) {
    Path file = folder.resolve(name);
    Outcome outcome =
        Outcome.ofCommand(
            with(options, "simulate", "--systems", "C", "--multipath", 30, "--out", file));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return file;
  }

  static Object[] with(Object[] last, Object... first) {
    return Stream.concat(Stream.of(first), Stream.of(last)).toArray();
  }

  static ReportPage replay(Path file, Object... options) throws IOException {
    return ReportPage.of(folder, with(options, "replay", file, "--model", model));
  }

  static Path config(String text) throws IOException {
    return Files.writeString(folder.resolve("my settings.yaml"), text);
  }

  static String sha256sum(Path file) throws IOException {
    Process process =
        new ProcessBuilder(Needs.program("sha256sum").toString(), file.toString()).start();
    return process.inputReader().readLine().substring(0, 64);
  }

  static Path truncated(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    return Files.write(folder.resolve("cut.rtcm3"), Arrays.copyOf(bytes, bytes.length - 50));
  }
}
