package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.config.ModelText;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.simulation.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real daemon with a model and a learning file from before the range prediction. */
class ModelUpgradeTest {
  private static final Path WRITTEN = Path.of("src/test/resources/folder-v2");
  private static final int HOUR = 3600;

  @TempDir Path folder;
  private SimulatedDaemon daemon;

  @AfterEach
  void stop() {
    daemon.close();
  }

  private void addStation(String yaml, Path model) throws IOException {
    daemon = new SimulatedDaemon(folder, yaml);
    Scenario site =
        new Scenario().systems(List.of(Constellation.GPS, Constellation.GALILEO)).satellites(12);
    daemon.addStation("ref1", 30, site, model);
    daemon.calibrateItself("ref1");
    Files.createDirectories(file(""));
  }

  private Path file(String name) {
    return daemon.stateDir().resolve("stations/ref1").resolve(name);
  }

  private CalibrationProgress progress() {
    return daemon.status().calibration();
  }

  @Test
  void aStationReplacesItsOwnOldModelAcrossRestarts() throws IOException {
    addStation("", null);
    Files.copy(WRITTEN.resolve("model.yaml"), file("model.yaml"));
    daemon.start().runUntilAvailable();
    assertThat(daemon.log)
        .filteredOn(line -> line.contains("no range prediction"))
        .singleElement()
        .asString()
        .contains("not assured", "calibrating itself again");
    assertThat(progress().stage()).isEqualTo(CalibrationProgress.Stage.LEARNING);
    assertThat(daemon.report().claim().obstacles()).containsExactly(NotAssured.NO_PREDICTION);

    daemon.run(12 * HOUR);
    daemon.restart(60).run(13 * HOUR);
    // From here on no range is logged, so the prediction comes from the learning file alone.
    daemon.restart(60).run(60);
    assertThat(progress().stage()).isEqualTo(CalibrationProgress.Stage.CHECKING);
    daemon.run(5.2 * HOUR);

    assertThat(progress().stage()).isEqualTo(CalibrationProgress.Stage.WATCHING);
    assertThat(daemon.report().integrity()).isEqualTo(Assurance.ASSURED);
    assertThat(
            ModelFile.read(file("model.yaml")).position().distanceMeters(Scenario.DEFAULT_POSITION))
        .isLessThan(0.5);
  }

  @Test
  void aConfiguredOldModelGetsAnOfferAndAMovedAntennaIsADrift() throws IOException {
    Path model = Files.copy(WRITTEN.resolve("model.yaml"), folder.resolve("site.yaml"));
    addStation("", model);
    daemon.start();
    assertThat(daemon.log.toString())
        .contains("site.yaml has no range prediction", "calibrate again");
    daemon.run(30.2 * HOUR);
    assertThat(progress().stage()).isEqualTo(CalibrationProgress.Stage.WATCHING);
    assertThat(progress().offer()).contains("range prediction");
    assertThat(model).hasSameTextualContentAs(WRITTEN.resolve("model.yaml"));
    assertThat(file("model.yaml")).doesNotExist();

    NoiseModel offered = ModelFile.read(file("offered-model.yaml"));
    Ecef elsewhere = new Horizon(offered.position()).moved(new Enu(2, 0, 0));
    NoiseModel moved =
        new NoiseModel(
            elsewhere,
            offered.antenna(),
            offered.pairs(),
            offered.filters(),
            offered.carriers(),
            offered.prediction());
    Files.writeString(model, ModelText.of(moved, List.of()));
    daemon.run(30.2 * HOUR);
    assertThat(progress().drift()).containsPattern("put the antenna (1\\.[89]|2\\.[012]) m from");
  }

  @Test
  void aVersionOneLearningFileEndsInAnAssuredStationAtAnyFaultRate() throws IOException {
    addStation("integrity: {mtbs: 3600}", null);
    Files.copy(WRITTEN.resolve("stations/ref2/learning.bin"), file("learning.bin"));
    daemon.run(3 * HOUR);
    daemon.start().run(HOUR);
    assertThat(daemon.report().reasons()).contains(Reason.BUDGET_NOT_MET);
    daemon.run(26.2 * HOUR);
    assertThat(daemon.report().integrity()).isEqualTo(Assurance.ASSURED);

    daemon.log.clear();
    daemon.restart(60).run(HOUR);
    assertThat(daemon.report().integrity()).isEqualTo(Assurance.ASSURED);
    assertThat(daemon.log)
        .noneMatch(line -> line.contains("budget") || line.contains("not assured"));
  }
}
