package dev.sigmawatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is wrong with a source, and wherever it is put, its password is not printed. */
class MistypedSourceTest {
  private static final List<String> COMMANDS =
      List.of(
          "?",
          "inspect ?",
          "inspect a ?",
          "replay ?",
          "replay a --nav ?",
          "replay a --from ?",
          "replay a --position=?",
          "run --check ?",
          "run --check --source ?",
          "run --check --sauce=?",
          "run --check --config ?",
          "run --check=?",
          "simulate --seed ?",
          "watch ?");

  private static final List<String> FILES =
      List.of(
          "stations:\n- source: '?'",
          "stations:\n- '?'",
          "stations:\n- {source: 'tcp://127.0.0.1:1', model: '?'}",
          "stations:\n- {source: 'tcp://127.0.0.1:1', position: '?'}",
          "stations:\n- source: tcp://127.0.0.1:1\nephemeris:\n- ?",
          "leap_seconds: '?'",
          "?");

  @TempDir private Path folder;

  private static void assertRefusedInSecret(Object... arguments) {
    Outcome outcome = Outcome.ofCommand(arguments);
    assertThat(outcome.out() + outcome.err())
        .as(Arrays.toString(arguments))
        .doesNotContain("hunter2");
    assertThat(outcome.status()).as(Arrays.toString(arguments)).isEqualTo(2);
  }

  /** None of these is a valid source, so nothing is connected to. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "me:hunter2@127.0.0.1/MOUNT",
        "me:hunter2@127.0.0.1",
        "me;hunter2@127.0.0.1/MOUNT",
        " ntrip://me:hunter2@127.0.0.1",
        "\u00A0ntrip://me:hunter2@127.0.0.1",
        "\"ntrip://me:hunter2@127.0.0.1/MOUNT",
        "ntrip//me:hunter2@127.0.0.1/MOUNT",
        "ntrip:/me:hunter2@127.0.0.1/MOUNT",
        "//me:hunter2@127.0.0.1/MOUNT",
        "ntrip://me:my hunter2@127.0.0.1",
        "ntrip://me:hunter2/MOUNT",
        "127.0.0.1:1/MOUNT?password=hunter2"
      })
  void inAnyOptionOrSetting(String source) throws IOException {
    for (String command : COMMANDS) {
      assertRefusedInSecret(
          Arrays.stream(command.split(" ")).map(word -> word.replace("?", source)).toArray());
    }
    for (String text : FILES) {
      Path config = Files.writeString(folder.resolve("config.yaml"), text.replace("?", source));
      assertRefusedInSecret("run", "--check", "--config", config);
    }
  }

  @Test
  void whenTheShellSplitsThePassword() {
    assertRefusedInSecret("run", "--check", "--source", "ntrip://me:a", "hunter2", "b@127.0.0.1/M");
  }

  @Test
  void aFileMayStillHaveSuchAName() {
    Path file = folder.resolve("12:00@base.rtcm3");
    assertThat(Outcome.ofCommand("simulate", "--duration", 3, "--out", file).status()).isZero();
    assertThat(Outcome.ofCommand("inspect", file).out()).contains("Epochs     3,");
  }
}
