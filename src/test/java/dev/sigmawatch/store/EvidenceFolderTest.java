package dev.sigmawatch.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.evidence.Explanation;
import dev.sigmawatch.evidence.Explanation.Cause;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.TestedQuantity;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvidenceFolderTest {
  private static final GpsTime START = GpsTime.of(2313, 1000.2);

  @TempDir Path station;

  private Evidence alarm(double seconds, double azimuthDeg, double elevationDeg)
      throws IOException {
    GpsTime time = START.plusSeconds(seconds);
    Evidence evidence =
        new Evidence(
            new MonitorEvent(
                MonitorEvent.Type.ALARM, time, Satellite.parse("G07"), "variance", 31.5, 30),
            TestedQuantity.CODE,
            true,
            List.of(
                new Evidence.Row(time.plusSeconds(-60), 1, 2, 44, 4, 5, 6, 7, 8, 9, Double.NaN),
                new Evidence.Row(
                    time, elevationDeg, azimuthDeg, 43, 40, -1.5, 0.5, 3, 31.5, 0.75, 45)),
            1,
            3,
            List.of(new Evidence.Other(Satellite.parse("E11"), "ok", 10, 20, 30, 0.75, -0.25, 0.5)),
            List.of(new Evidence.Comparison("variance", TestedQuantity.CODE, 3, 0.75, 2, 0.5, 40)),
            Map.of("Model", "modèle.yaml"));
    EvidenceFolder.of(station).write(evidence.alarm(), EvidenceFolder.pack(evidence), Set.of());
    return evidence;
  }

  private Explanation explain(Evidence evidence) {
    return EvidenceFolder.of(station).explain(evidence.alarm());
  }

  @Test
  void evidenceComesBackExactly() throws IOException {
    Evidence written = alarm(0, 213, 41);

    assertThat(explain(written).evidence()).isEqualTo(written);
  }

  @Test
  void aDirectionIsKnownFromAnEarlierPassNearItButNotFromTheSamePass() throws IOException {
    Evidence first = alarm(0, 358, 20);
    assertThat(explain(alarm(2000, 359, 21)).causes()).doesNotContain(Cause.KNOWN_DIRECTION);
    assertThat(explain(alarm(80_000, 10, 20)).causes()).doesNotContain(Cause.KNOWN_DIRECTION);
    Explanation nextDay = explain(alarm(86_160, 1, 22));
    assertThat(nextDay.causes()).contains(Cause.KNOWN_DIRECTION).doesNotContain(Cause.CODE_NOISE);
    assertThat(nextDay.findings()).anyMatch(finding -> finding.startsWith("2 earlier alarms"));
    assertThat(explain(first).causes()).doesNotContain(Cause.KNOWN_DIRECTION);
  }

  @Test
  void theOldestMakeRoomByCountAndBySize() throws IOException {
    Evidence first = alarm(0, 0, 20);
    Evidence last = first;
    for (int i = 1; i <= EvidenceFolder.MAX_FILES; i++) {
      last = alarm(i, 0, 20);
    }
    Path folder = station.resolve("evidence");

    assertThat(folder.toFile().list()).hasSize(EvidenceFolder.MAX_FILES);
    assertThat(explain(first)).isNull();
    assertThat(explain(last)).isNotNull();

    Files.write(folder.resolve("large.json.gz"), new byte[(int) EvidenceFolder.MAX_BYTES]);
    alarm(1000, 0, 20);
    assertThat(Stream.of(folder.toFile().listFiles()).mapToLong(file -> file.length()).sum())
        .isLessThanOrEqualTo(EvidenceFolder.MAX_BYTES);
  }

  @Test
  void evidenceOfANewerReleaseIsRefused() {
    assertThatThrownBy(
            () -> EvidenceCodec.read("{\"version\":3}".getBytes(StandardCharsets.UTF_8), station))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("format version 3");
  }
}
