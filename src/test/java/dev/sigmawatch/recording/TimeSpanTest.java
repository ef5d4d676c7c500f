package dev.sigmawatch.recording;

import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** --from and --to, on two hours that cross the end of a GPS week. */
class TimeSpanTest {
  @TempDir static Path folder;

  @BeforeAll
  static void simulate() {
    for (String kind : List.of("--format=rtcm3", "--format=ubx", "--no-orbits")) {
      String options = " --start 2025/01/04T23:00 --duration 2h --interval 30s --systems G";
      assertThat(run("simulate " + kind + options + " --out", kind).status()).isZero();
    }
  }

  private static Outcome run(String words, String kind) {
    List<Object> arguments = new ArrayList<>(List.of(words.split(" ")));
    arguments.add(folder.resolve(kind));
    return Outcome.ofCommand(arguments.toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "--from 2025-01-04T23:50 --to 2025/01/05T00:10:00, 41, 23:50:00, 00:10:00",
    "--from 23:50 --to 0:10, 41, 23:50:00, 00:10:00",
    "--from 50m --to 1h10m, 41, 23:50:00, 00:10:00",
    "--from 2025-01-05, 120, 00:00:00, 00:59:30",
    "--from 22:59 --to 23:01, 3, 23:00:00, 23:01:00",
    "--to 2025-01-04T23:09:42Z, 21, 23:00:00, 23:10:00"
  })
  void bothEndsAreIncluded(String span, int epochs, String first, String last) {
    for (String kind : List.of("--format=rtcm3", "--format=ubx")) {
      assertThat(run("inspect " + span, kind).out())
          .contains("Epochs     " + epochs + ", every 30 s")
          .containsPattern("Time .*" + first + " GPS to .*" + last + " GPS")
          .doesNotContain("truncated");
    }
    assertThat(run("inspect " + span, "--no-orbits").out())
        .contains("Epochs     " + epochs + ", every 30 s", "unknown week");
  }

  @Test
  void orbitsAndPositionFromBeforeTheSpanCount() throws IOException {
    // Only the first file has orbits, and it ends before the span.
    Path days = Files.createDirectory(folder.resolve("days"));
    run("simulate --start 2025-01-04T23:00 --duration 1m --systems G --out", "days/a");
    Files.copy(folder.resolve("--no-orbits"), days.resolve("b"));
    assertThat(run("inspect --from 23:10:30 --to 23:20", "days").out())
        .contains("latitude 35.00000", "from the data", "Nothing is missing");
  }

  @Test
  void replayAndCalibrateTakeTheSpanToo() {
    assertThat(run("replay --json --from 23:50 --to 0:10", "--format=rtcm3").out())
        .contains("\"epochs\":41,");
    assertRefused(
        run("calibrate --from 2025-01-06 --out " + folder.resolve("model"), "--format=rtcm3"),
        "no epoch from 2025-01-06 00:00:00 GPS; the recordings start at 2025-01-04 23:00:00 GPS and"
            + " end at 2025-01-05 00:59:30 GPS");
  }

  @ParameterizedTest
  @CsvSource({
    "--to 2025-01-03, no epoch up to 2025-01-03",
    "--from 1h --to 30m, must be after --from",
    "--from 3600, is not a time",
    "--from 01/05/2025, is not a time",
    "--to 25:00, not a time of day"
  })
  void aSpanThatCannotBeMeantIsRefused(String span, String cause) {
    assertRefused(run("inspect " + span, "--format=rtcm3"), cause);
  }
}
