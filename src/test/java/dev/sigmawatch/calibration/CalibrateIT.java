package dev.sigmawatch.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateIT {
  @TempDir Path folder;

  private Outcome calibrate(Path recordings, String heap) {
    List<String> command =
        Outcome.jarCommand("calibrate", recordings, "--out", folder.resolve("model.yaml"));
    command.replaceAll(word -> word.startsWith("-Xmx") ? "-Xmx" + heap : word);
    return Outcome.ofProgram(command.toArray());
  }

  @Test
  void aHeapTooSmallIsRefusedInOneLine() {
    Path days = folder.resolve("days.rtcm3");
    Outcome.ofCommand("simulate", "--out", days, "--interval", 30, "--duration", 2 * 86_400);

    Outcome outcome = calibrate(days, "8m");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).hasLineCount(1).contains("-Xmx");
    assertThat(folder.resolve("model.yaml")).doesNotExist();
  }

  @Test
  void sixteenDaysFitInASmallHeap() {
    Outcome outcome = calibrate(Needs.recording("days/gorge"), "40m");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).contains("The site is hard", "leaving out days");
    assertThat(ModelFile.read(folder.resolve("model.yaml")).pairs().values())
        .anyMatch(pair -> pair.samples() > 60_000);
  }
}
