package dev.sigmawatch.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
    Outcome outcome = calibrate(Needs.recording("days/gorge"), "48m");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).contains("The site is hard", "leaving out days");
    assertThat(ModelFile.read(folder.resolve("model.yaml")).pairs().values())
        .anyMatch(pair -> pair.samples() > 60_000);
  }

  @Test
  void aHardSiteIsQuietOnEightDaysThatItsModelHasNotSeen() {
    Path gorge = Needs.recording("days/gorge");
    Path model = folder.resolve("model.yaml");
    String middle = "2026-04-23T16:01:10";
    assertThat(Outcome.ofCommand("calibrate", gorge, "--to", middle, "--out", model).status())
        .isZero();
    String summary = Outcome.ofCommand("replay", gorge, "--from", middle, "--model", model).out();
    assertThat(summary)
        .containsPattern("Integrity +assured")
        .containsPattern("Alarms +[0-6],")
        .contains("above its level in 0 epochs");
    Matcher level = Pattern.compile("VPL +median ([0-9.]+)").matcher(summary);
    assertThat(level.find()).isTrue();
    // What a model by elevation and satellite alone gives.
    assertThat(Double.parseDouble(level.group(1))).isLessThanOrEqualTo(66.5);
  }
}
