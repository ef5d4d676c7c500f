package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A model and a state folder that the release of commit d8e5161 wrote. They must go on opening, so
 * never write them again with a later release. These commands made them:
 *
 * <pre>
 * simulate --systems GE --satellites 12 --interval 2 --duration 12h --start 2025-01-05 --seed 2
 *     --out day.rtcm3
 * calibrate day.rtcm3 --out model.yaml
 * simulate --systems GE --satellites 12 --interval 2 --duration 38m --slips 0 --out ref1.rtcm3
 *     --fault G07:nominal=6@1200 --fault G03:slow=3.5@600+1100
 *     --fault E,G02,G11,G27,G28:nominal=3@1700+550
 * simulate --systems G --satellites 6 --interval 30 --duration 3h --out ref2.rtcm3
 * run --config config.yaml --date 2025-01-06 --state-dir state
 * exclude E02 --for 6h --reason 'announced manoeuvre' --station ref1 --state-dir state
 * exclude G11 --reason 'under test' --station ref1 --state-dir state
 * </pre>
 *
 * <p>Each station read its file from a loopback TCP port, and SIGTERM ended the run. ref1 had the
 * model and the approach below, and ref2 had {@code auto_calibrate}.
 */
class FolderVersion2Test {
  private static final Path WRITTEN = Path.of("src/test/resources/folder-v2");
  private static final String APPROACH = "approaches: [{id: rwy27, heading_deg: 270}]";
  private static final double RECORDED_SECONDS = 38 * 60;
  private static final double WARM_UP_SECONDS = 900;
  private static final Instant END_OF_EXCLUSION = Instant.parse("2027-01-02T14:35:33.994Z");

  private SimulatedDaemon daemon;

  @BeforeEach
  void copyTheStateFolder(@TempDir Path folder) throws IOException {
    daemon = new SimulatedDaemon(folder, APPROACH);
    Files.createDirectories(daemon.stateDir());
    try (Stream<Path> files = Files.walk(WRITTEN.resolve("stations"))) {
      for (Path file : files.toList()) {
        Files.copy(file, daemon.stateDir().resolve(WRITTEN.relativize(file)));
      }
    }
  }

  @AfterEach
  void nothingWasTakenForDamaged() {
    daemon.close();
    assertThat(daemon.log)
        .noneMatch(line -> line.contains("damaged") || line.contains("cannot be read"));
  }

  @Test
  void latchesStandUntilAReset() {
    resumeRef1();

    assertThat(daemon.status().latchesLost()).isNull();
    assertThat(daemon.report().alarms())
        .containsExactly(Satellite.parse("G07"), Satellite.parse("G28"));
    assertThat(daemon.report().approachAlarms()).containsExactly(Satellite.parse("G03"));
    assertThat(daemon.report().reasons()).contains(Reason.STATION_ALARM);

    daemon.reset("all");
    daemon.restart(1).runUntilAvailable();
    assertThat(daemon.report().alarms()).isEmpty();
    assertThat(daemon.report().approachAlarms()).isEmpty();
  }

  /** The arcs parse, but carry the id that d8e5161 gave the model, so they are not resumed. */
  @Test
  void satellitesWarmUpOnceAfterTheUpgrade() {
    resumeRef1();
    assertThat(satellites(SatelliteState.OK)).isEmpty();

    daemon.run(WARM_UP_SECONDS);
    List<String> usable = satellites(SatelliteState.OK);
    assertThat(usable).contains("G02", "G03", "G27", "E03", "E04", "E09", "E19", "E20");

    daemon.restart(1).run(20);
    assertThat(satellites(SatelliteState.OK)).containsAll(usable);
  }

  @Test
  void theModelGivesTheRawAndTheSmoothedSigmas() {
    resumeRef1();
    daemon.run(WARM_UP_SECONDS);

    assertThat(daemon.report().satellites())
        .filteredOn(satellite -> satellite.state() == SatelliteState.OK)
        .isNotEmpty()
        .allMatch(satellite -> satellite.calibrated() && satellite.forApproaches() != null);
    assertThat(daemon.report().approaches().get(0).reasons())
        .doesNotContain(Reason.NO_SMOOTHED_SIGMA);
  }

  @Test
  void exclusionsStand() {
    resumeRef1();

    assertThat(satellites(SatelliteState.EXCLUDED)).containsExactlyInAnyOrder("G11", "E02");
  }

  @Test
  void onlyTheTimedExclusionEnds() {
    daemon.run(Duration.between(daemon.clock.now(), END_OF_EXCLUSION).toSeconds() - 30);
    addRef1();

    daemon.start().run(20);
    assertThat(daemon.reset("G07")).last().asString().contains("G11", "E02");
    daemon.run(20);
    assertThat(daemon.reset("G28")).last().asString().contains("G11").doesNotContain("E02");
  }

  @ParameterizedTest
  @CsvSource({
    "G07, 00:20:34, variance monitor gave 111.9, code minus carrier of G07 was 4.9 times its sigma",
    "G03, 00:26:40, smoothed monitor gave 48.1, code minus carrier of G03 was 3.9 times its sigma",
    "station, 00:33:20, smoothed_station monitor gave 39.7, The run-up",
    "station, 00:36:40, station monitor gave 41.0, satellites was 2.2 times sigma"
  })
  void explainShowsTheEvidence(String target, String time, String alarm, String evidence) {
    Outcome outcome =
        Outcome.ofCommand(
            "explain",
            target,
            "--at",
            "2025-01-06T" + time,
            "--station",
            "ref1",
            "--state-dir",
            daemon.stateDir());

    assertThat(outcome.out()).contains(alarm, "It is still latched", evidence);
  }

  @Test
  void learningGoesOnFromThreeOfItsThirtyHours() {
    daemon.run(3 * 3600);
    daemon.addStation(
        "ref2", 30, new Scenario().systems(List.of(Constellation.GPS)).satellites(6), null);
    daemon.calibrateItself("ref2");

    daemon.start().run(60);
    assertThat(daemon.status().calibration().stage()).isEqualTo(CalibrationProgress.Stage.LEARNING);
    assertThat(daemon.status().calibration().share()).isCloseTo(0.1, within(0.005));
    daemon.run(3600);
    assertThat(daemon.status().calibration().share()).isCloseTo(4 / 30.0, within(0.005));
  }

  /** The receiver of ref1.rtcm3, without its faults. */
  private void addRef1() {
    Scenario scenario =
        new Scenario()
            .systems(List.of(Constellation.GPS, Constellation.GALILEO))
            .satellites(12)
            .slipsPerHour(0);
    daemon.addStation("ref1", 2, scenario, WRITTEN.resolve("model.yaml"));
  }

  /** Starts the daemon where the recording ended, and runs it for far less than a warm-up. */
  private void resumeRef1() {
    addRef1();
    daemon.run(RECORDED_SECONDS);
    daemon.start().run(20);
  }

  private List<String> satellites(SatelliteState state) {
    return daemon.report().satellites().stream()
        .filter(satellite -> satellite.state() == state)
        .map(SatelliteReport::satellite)
        .map(Satellite::toString)
        .toList();
  }
}
