package dev.sigmawatch.publish.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.guidance.GuidanceTraffic;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsTest {
  private final Statuses station = new Statuses("ref1");
  private final StatusBoard board = new StatusBoard(List.of(station.beforeData()));
  private final Metrics metrics =
      new Metrics(
          board,
          new GuidanceTraffic(),
          RelayTraffic.NONE,
          true,
          StoredState.NONE,
          HostClock.SYSTEM);

  @Test
  void anAvailableStationHasEveryPublishedSeries() {
    board.onStatus(station.alarm("G07").next());
    board.onStatus(station.next());
    assertThat(text(metrics))
        .contains(
            """
            sigmawatch_available{station="ref1"} 1.0
            sigmawatch_protection_level_meters{axis="vertical",station="ref1"} 6.41201
            sigmawatch_protection_level_meters{axis="horizontal",station="ref1"} 3.92
            sigmawatch_cusum{satellite="G01",station="ref1"} 1.9234
            sigmawatch_cusum_threshold{station="ref1"} 30.0
            sigmawatch_fast_cusum{satellite="G02",station="ref1"} 12.345
            sigmawatch_station_cusum{station="ref1"} 2.5
            sigmawatch_satellite_alarm{satellite="G07",station="ref1"} 1.0
            sigmawatch_satellite_alarm{satellite="G01",station="ref1"} 0.0
            sigmawatch_sigma_nominal_meters{satellite="G01",station="ref1"} 0.612341
            sigmawatch_satellites{state="ok",station="ref1"} 7.0
            sigmawatch_integrity{state="assured",station="ref1"} 1.0
            sigmawatch_state_saved{station="ref1"} 1.0
            sigmawatch_alarms_total{monitor="variance",station="ref1"} 1.0
            sigmawatch_alarms_total{monitor="fast",station="ref1"} 0.0
            sigmawatch_epochs_total{station="ref1"} 2.0
            sigmawatch_frames_total{result="bad_checksum",station="ref1"} 3.0
            sigmawatch_slips_total{station="ref1"} 0.0
            sigmawatch_reconnects_total{station="ref1"} 2.0
            sigmawatch_data_age_seconds{station="ref1"}
            sigmawatch_guidance_clients 0.0
            sigmawatch_epoch_latency_seconds_bucket{le="0.005"} 0
            sigmawatch_build_info{version=
            jvm_memory_used_bytes{"""
                .split("\n"))
        .doesNotContain("sigmawatch_fast_cusum{satellite=\"G01\"", "NaN");
  }

  @Test
  void aSatelliteThatSetsLeavesOnlyALatchedAlarm() {
    board.onStatus(station.alarm("G07").next());
    assertThat(text(metrics)).contains("G08");
    board.onStatus(station.satellites(0).next());
    assertThat(satelliteLines(metrics))
        .containsExactly("sigmawatch_satellite_alarm{satellite=\"G07\",station=\"ref1\"} 1.0");
  }

  @Test
  void turningSatelliteMetricsOffKeepsLatchedAlarms() {
    board.onStatus(station.alarm("G07").next());
    assertThat(
            satelliteLines(
                new Metrics(
                    board,
                    new GuidanceTraffic(),
                    RelayTraffic.NONE,
                    false,
                    StoredState.NONE,
                    HostClock.SYSTEM)))
        .containsExactly("sigmawatch_satellite_alarm{satellite=\"G07\",station=\"ref1\"} 1.0");
  }

  @Test
  void anExpiredEpochIsUnavailableThoughNobodySaidSo() {
    assertThat(text(metrics)).doesNotContain("sigmawatch_data_age_seconds");
    board.onStatus(station.lifetime(Duration.ZERO).next());
    assertThat(text(metrics))
        .contains(
            "sigmawatch_available{station=\"ref1\"} 0.0",
            "sigmawatch_unavailable_reason{reason=\"no_data\",station=\"ref1\"} 1.0",
            "sigmawatch_satellites{state=\"ok\",station=\"ref1\"} 0.0")
        .doesNotContain("sigmawatch_protection_level_meters");
  }

  @Test
  void aCalibratedStationWithoutDataIsNeitherAssuredNorUncalibrated() {
    board.onStatus(station.lifetime(Duration.ZERO).next());
    assertThat(text(metrics))
        .contains(
            "sigmawatch_not_assured{cause=\"unavailable\",station=\"ref1\"} 1.0",
            "sigmawatch_not_assured{cause=\"no_model\",station=\"ref1\"} 0.0",
            "sigmawatch_integrity{state=\"assured\",station=\"ref1\"} 0.0",
            "sigmawatch_integrity{state=\"uncalibrated\",station=\"ref1\"} 0.0",
            "sigmawatch_model_aged{station=\"ref1\"} 0.0")
        .doesNotContain("sigmawatch_position_offset_meters");
  }

  @Test
  void aCauseAnOffsetAndAnAgedModelHaveSeries() {
    board.onStatus(station.troubledClaim().next());
    assertThat(text(metrics))
        .contains(
            "sigmawatch_not_assured{cause=\"no_prediction\",station=\"ref1\"} 1.0",
            "sigmawatch_integrity{state=\"uncalibrated\",station=\"ref1\"} 1.0",
            "sigmawatch_position_offset_meters{axis=\"east\",station=\"ref1\"} 3.0",
            "sigmawatch_position_offset_meters{axis=\"north\",station=\"ref1\"} -4.0",
            "sigmawatch_position_offset_meters{axis=\"up\",station=\"ref1\"} 12.0",
            "sigmawatch_model_aged{station=\"ref1\"} 1.0");
  }

  @Test
  void promtoolFindsNothingWrong(@TempDir Path folder) throws Exception {
    StatusBoard network =
        new StatusBoard(
            List.of(station.troubledClaim().next(), new Statuses("a\"b\\c\nd").beforeData()));
    Metrics all =
        new Metrics(
            network,
            new GuidanceTraffic(),
            RelayTraffic.NONE,
            true,
            StoredState.NONE,
            HostClock.SYSTEM);
    all.scrape();
    // Some of the JVM's meters appear only after a collection.
    System.gc();
    Path file = Files.write(folder.resolve("metrics"), all.scrape());
    Outcome check =
        Outcome.ofProgram("sh", "-c", "$0 check metrics < $1", Needs.program("promtool"), file);
    assertThat(check.out() + check.err()).isEmpty();
    assertThat(check.status()).isZero();
  }

  private static List<String> satelliteLines(Metrics metrics) {
    return text(metrics).lines().filter(line -> line.contains("satellite=")).toList();
  }

  private static String text(Metrics metrics) {
    return new String(metrics.scrape(), StandardCharsets.UTF_8);
  }
}
