package dev.sigmawatch.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Outcome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateIT {
  @Test
  void recordingsTooLongForTheHeapAreRefusedInOneLine(@TempDir Path folder) {
    Path days = folder.resolve("days.rtcm3");
    Path model = folder.resolve("model.yaml");
    Outcome.ofCommand("simulate", "--out", days, "--interval", 30, "--duration", 3 * 86_400);
    List<String> command = Outcome.jarCommand("calibrate", days, "--out", model);
    command.replaceAll(word -> word.startsWith("-Xmx") ? "-Xmx16m" : word);

    Outcome outcome = Outcome.ofProgram(command.toArray());
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).hasLineCount(1).contains("fewer days");
    assertThat(model).doesNotExist();
  }
}
