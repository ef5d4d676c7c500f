package dev.sigmawatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.gnss.Ecef;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesAsTypedTest {
  @TempDir private Path folder;

  private Config read(String text) throws IOException {
    return ConfigFile.read(Files.writeString(folder.resolve("sigmawatch.yaml"), text));
  }

  /** The place is a worked example of WGS 84 from the EPSG's guidance note 7-2. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "[53.80939444, 2.12955, 73]",
        "53.80939444,2.12955,73",
        "53.80939444N 2.12955E 73m",
        "{latitude_deg: 53.80939444, longitude_deg: 2.12955, height_m: 73}",
        "3771793.968 140253.342 5124304.349"
      })
  void aPositionHasSeveralSpellings(String position) throws IOException {
    Config config = read("stations:\n- source: tcp://h:1\n  position: " + position);
    Ecef expected = new Ecef(3771793.968, 140253.342, 5124304.349);
    assertThat(config.stations().get(0).position().distanceMeters(expected)).isLessThan(0.002);
  }

  @Test
  void aDurationMayHaveAUnit() throws IOException {
    Config config =
        read(
            """
            monitor: {sample_period_s: 5m, smoothing_s: 30 s}
            integrity: {mtbs: 150d, max_clock_offset_s: 500ms}
            """);
    assertThat(config.monitor().samplePeriodSeconds()).isEqualTo(300);
    assertThat(config.monitor().smoothingSeconds()).isEqualTo(30);
    assertThat(config.integrity().mtbsHours()).isEqualTo(3600);
    assertThat(config.integrity().maxClockOffsetSeconds()).isEqualTo(0.5);
  }

  @Test
  void aHugeListIsRefusedBeforeItFillsTheHeap() {
    assertThatThrownBy(() -> read("stations:\n" + "- a\n".repeat(750_000)))
        .hasMessageContaining("over the limit of 250000 values");
  }
}
