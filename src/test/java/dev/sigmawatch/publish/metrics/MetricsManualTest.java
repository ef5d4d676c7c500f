package dev.sigmawatch.publish.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.guidance.GuidanceTraffic;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Checks that docs/metrics.md leaves nothing out. */
class MetricsManualTest {
  @Test
  void itNamesEveryMetric() throws IOException {
    List<String> names = new ArrayList<>(processMetrics());
    names.addAll(detectorMetrics());
    for (Family family : Family.values()) {
      names.add(family.name().toLowerCase(Locale.ROOT));
    }
    assertThat(names).contains("guidance_clients", "smoothed_cusum").isSubsetOf(documented());
  }

  @Test
  void itNamesExactlyTheAlertRules() throws IOException {
    String rules = Files.readString(Path.of("config/prometheus-rules.yml"));
    assertThat(documented())
        .filteredOn(name -> name.startsWith("Sigmawatch"))
        .isNotEmpty()
        .hasSameElementsAs(matches("alert: (\\w+)", rules));
  }

  private static List<String> processMetrics() {
    Metrics withoutStations =
        new Metrics(
            new StatusBoard(List.of()),
            new GuidanceTraffic(),
            RelayTraffic.NONE,
            true,
            StoredState.NONE,
            HostClock.SYSTEM);
    String scrape = new String(withoutStations.scrape(), StandardCharsets.UTF_8);
    return matches("# TYPE sigmawatch_(\\w+)", scrape);
  }

  /** A station with an approach runs every detector. */
  private static List<String> detectorMetrics() {
    Bench bench = new Bench(Bench.quiet(), NoiseModel.DEFAULT, Approach.standard("rwy27", 270));
    List<String> names = new ArrayList<>();
    for (Reading reading : bench.run(2).facts().readings()) {
      DetectorKind kind = reading.kind();
      if (kind.statistic() != null) {
        names.addAll(List.of(kind.statistic(), kind.statistic() + "_threshold"));
      }
      if (kind.warning() != null) {
        names.add(kind.warning() + (kind.scope() == DetectorKind.Scope.STATION ? "" : "s"));
      }
    }
    return names;
  }

  /** The names in code spans, without their labels. */
  private static List<String> documented() throws IOException {
    return matches("`(\\w+)[`{]", Files.readString(Path.of("docs/metrics.md")));
  }

  private static List<String> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
