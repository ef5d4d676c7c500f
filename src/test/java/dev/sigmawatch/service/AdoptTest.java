package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.commissioning.Round;
import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.config.ModelText;
import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.store.CalibrationFiles;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.Journals;
import dev.sigmawatch.store.StoredStations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * {@code adopt} at the real daemon. The offer is put in the folder as a finished round leaves it.
 */
class AdoptTest {
  private static final ControlRequest ADOPT =
      new ControlRequest(
          ControlRequest.Verb.ADOPT, null, ControlRequest.STATION, "new radome", null);

  /** The dates in the two models' files, which tell the models apart in a status. */
  private static final String OLD = "2020-01-01";

  private static final String NEW = "2021-01-01";

  @TempDir Path folder;
  private SimulatedDaemon daemon;

  @AfterEach
  void stop() throws Exception {
    daemon.close();
  }

  private Path file(String name) {
    return daemon.stateDir().resolve("stations/ref1").resolve(name);
  }

  private static String model(String date) throws IOException {
    return ModelText.of(
        ModelFile.read(Path.of("src/main/resources/dev/sigmawatch/service/demo-model.yaml")),
        List.of("Data from 2019-01-01 00:00:00 GPS to " + date + " 00:00:00 GPS."));
  }

  /** Leaves a stopped daemon with the old model and the new one's file. */
  private void prepare(boolean configured, String offer) throws IOException {
    daemon = new SimulatedDaemon(folder, "");
    Path inForce = configured ? folder.resolve("site.yaml") : file("model.yaml");
    Files.createDirectories(inForce.getParent());
    Files.writeString(inForce, model(OLD));
    daemon.addStation("ref1", 30, new Scenario().satellites(8), configured ? inForce : null);
    daemon.calibrateItself("ref1");
    daemon.start().run(60);
    daemon.stop();
    offer(NEW, offer);
  }

  private void offer(String date, String offer) throws IOException {
    try (StoredStations stations = StoredStations.open(daemon.stateDir())) {
      CalibrationFiles files = stations.calibrationFiles("ref1");
      files.writeText(files.offer(), model(date));
      CalibrationProgress findings =
          new CalibrationProgress(
              CalibrationProgress.Stage.WATCHING, 0, null, "noisier", offer, "good");
      files.appendLearning(0, Round.VERSION, new Round().takeSegment(findings));
    }
  }

  private List<String> adopt(boolean running) {
    return running
        ? daemon.service().control(ADOPT, SimulatedDaemon.OPERATOR, () -> true)
        : daemon.controlOffline(ADOPT);
  }

  private String dateInForce() {
    daemon.run(60);
    return daemon.status().modelDataEnd().toCalendar().toLocalDate().toString();
  }

  private List<JournalEntry.ModelChange> modelEntries() throws IOException {
    return Journals.entries(daemon.stateDir(), "ref1").stream()
        .filter(JournalEntry.ModelChange.class::isInstance)
        .map(JournalEntry.ModelChange.class::cast)
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void anAdoptionIsJournalledOnceAndOutlastsAKill(boolean configured, boolean running)
      throws IOException {
    prepare(configured, "better");
    if (running) {
      daemon.start();
      assertThat(dateInForce()).isEqualTo(OLD);
    }
    assertThat(adopt(running).get(0)).contains("adopted the offered model");
    assertThatThrownBy(() -> adopt(running)).hasMessageContaining("no model is offered");
    if (running) {
      assertThat(dateInForce()).isEqualTo(NEW);
      daemon.kill();
    }
    daemon.start();
    assertThat(dateInForce()).isEqualTo(NEW);
    assertThat(daemon.status().calibration().offer()).isNull();
    assertThat(daemon.status().calibration().drift()).isNull();
    assertThat(daemon.status().calibration().grade()).isEqualTo("good");
    assertThat(modelEntries())
        .extracting(JournalEntry.Action::account)
        .containsExactly(null, SimulatedDaemon.OPERATOR);
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void aKillBeforeTheRenameIsMadeGood(boolean configured, boolean commandAgain) throws IOException {
    prepare(configured, "better");
    adopt(false);
    Files.move(file("model.yaml"), file("offered-model.yaml"));
    if (!configured) {
      Files.writeString(file("model.yaml"), model(OLD));
    }
    if (commandAgain) {
      adopt(false);
    }
    daemon.start();
    assertThat(dateInForce()).isEqualTo(NEW);
    assertThat(file("offered-model.yaml")).doesNotExist();
    assertThat(modelEntries()).hasSize(2);
  }

  @Test
  void aConfiguredModelStaysReplacedUntilItsFileChanges() throws IOException {
    prepare(true, "better");
    adopt(false);
    offer("2022-01-01", "better still");
    adopt(false);
    daemon.start();
    assertThat(dateInForce()).isEqualTo("2022-01-01");
    assertThat(folder.resolve("site.yaml")).hasContent(model(OLD));

    daemon.stop();
    Files.writeString(folder.resolve("site.yaml"), model("2023-01-01"));
    daemon.start();
    assertThat(dateInForce()).isEqualTo("2023-01-01");
  }

  @Test
  void aWithdrawnOrDamagedOfferChangesNothing() throws IOException {
    prepare(false, null);
    assertThatThrownBy(() -> adopt(false)).hasMessageContaining("no model is offered");
    daemon.start();
    assertThatThrownBy(() -> adopt(true)).hasMessageContaining("no model is offered");
    daemon.stop();

    offer(NEW, "better");
    Files.writeString(file("offered-model.yaml"), model(NEW).replace("complete: true", ""));
    assertThatThrownBy(() -> adopt(false)).hasMessageContaining("cut short");
    daemon.start();
    assertThatThrownBy(() -> adopt(true)).hasMessageContaining("cut short");
    assertThat(dateInForce()).isEqualTo(OLD);
    assertThat(modelEntries()).hasSize(1);
  }
}
