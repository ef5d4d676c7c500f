package dev.sigmawatch.cli;

import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The largest files that the limits allow, on a small machine. */
class SmallHeapIT {
  @TempDir private Path folder;

  private Outcome check(String heap, String config) throws IOException {
    Path file = Files.writeString(folder.resolve("sigmawatch.yaml"), config);
    List<String> command = Outcome.jarCommand("run", "--check", "--config", file);
    command.replaceAll(word -> word.startsWith("-Xmx") ? heap : word);
    return Outcome.ofProgram(command.toArray());
  }

  private static String stations(int count) {
    return IntStream.range(0, count)
        .mapToObj(n -> "- {source: 'ntrip://127.0.0.1:1/M" + n + "', position: [35, 135, 50]}\n")
        .collect(Collectors.joining("", "stations:\n", ""));
  }

  @Test
  void everyOneOfTenThousandStationsIsChecked() throws IOException {
    assertThat(check("-Xmx128m", stations(10_000)).out()).contains("valid: 10000 stations");
    assertRefused(
        check("-Xmx128m", stations(1001) + "- {source: 'tcp://127.0.0.1:1', model: absent.yaml}"),
        "absent.yaml");
  }

  @Test
  void aHeapThatRunsOutIsReportedInOneLine() throws IOException {
    String list = "ephemeris:\n" + "- a\n".repeat(750_000);
    assertRefused(check("-Xmx128m", list), "over the limit");
    assertRefused(check("-Xmx16m", list), "does not fit in a heap");
  }
}
