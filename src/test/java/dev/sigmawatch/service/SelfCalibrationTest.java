package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.page.ServedPage;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.Journals;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real daemon calibrating a station, over simulated days. */
class SelfCalibrationTest {
  private static final int HOUR = 3600;
  private static final Satellite C01 = Satellite.of(Constellation.BEIDOU, 1);

  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;

  private void start(double noiseRatio) throws IOException {
    daemon = new SimulatedDaemon(folder, "");
    Scenario site = new Scenario().systems(List.of(Constellation.BEIDOU)).noiseRatio(noiseRatio);
    link = daemon.addStation("ref1", 30, site, null);
    daemon.calibrateItself("ref1");
    daemon.start();
  }

  @AfterEach
  void stop() throws Exception {
    daemon.close();
  }

  private void fault(String... faults) {
    link.simulator()
        .setFaults(Arrays.stream(faults).map(text -> Fault.parse(text + "@0")).toList());
  }

  private CalibrationProgress progress() {
    return daemon.status().calibration();
  }

  private Path file(String name) {
    return daemon.stateDir().resolve("stations/ref1").resolve(name);
  }

  private List<String> reasons(Class<? extends JournalEntry.Action> type) throws IOException {
    return Journals.entries(daemon.stateDir(), "ref1").stream()
        .filter(type::isInstance)
        .map(entry -> type.cast(entry).reason())
        .toList();
  }

  @Test
  void aNoisySiteIsAssuredAfterThirtyHoursWithRestartsAndKeepsOnlyATrueLatch() throws IOException {
    start(2.5);
    fault("C01:scale=4");
    daemon.run(12.5 * HOUR);
    assertThat(daemon.report().stationAlarm()).isTrue();
    assertThat(daemon.report().alarms()).hasSizeGreaterThan(5);
    assertThat(progress().stage()).isEqualTo(CalibrationProgress.Stage.LEARNING);

    daemon.restart(60);
    daemon.run(60);
    assertThat(progress().share()).isCloseTo(12.5 / 30, within(0.005));
    assertThat(progress().secondsLeft()).isCloseTo(17.5 * HOUR, within(540.0));
    assertThat(progress().nextStep()).startsWith("after 11 h").endsWith("check begins");
    daemon.run(14 * HOUR);
    daemon.kill();
    daemon.start().run(60);
    assertThat(progress().stage()).isEqualTo(CalibrationProgress.Stage.CHECKING);
    assertThat(daemon.report().integrity()).isEqualTo(Assurance.UNCALIBRATED);

    // The default curve's latches clear as each satellite is tested under the new model.
    daemon.run(5 * HOUR + 24 * HOUR);
    assertThat(progress().stage()).isEqualTo(CalibrationProgress.Stage.WATCHING);
    assertThat(daemon.report().integrity()).isEqualTo(Assurance.ASSURED);
    assertThat(daemon.report().available()).isTrue();
    assertThat(daemon.report().alarms()).containsExactly(C01);
    assertThat(reasons(JournalEntry.Reset.class)).isEmpty();
    assertThat(reasons(JournalEntry.ModelChange.class))
        .singleElement()
        .asString()
        .contains("adopted", "times the default curve", "Left out: C01");

    String modelId = daemon.report().facts().modelId();
    daemon.restart(60);
    daemon.run(600);
    assertThat(daemon.report().facts().modelId()).isEqualTo(modelId);
    assertThat(reasons(JournalEntry.ModelChange.class)).hasSize(1);
    assertThat(file("model.yaml")).content().contains("# " + progress().grade());
    assertThat(daemon.status().modelAgeSeconds()).isBetween(31.0 * HOUR, 32.0 * HOUR);
  }

  @Test
  void aFaultThroughTheFirstDayFailsTheCheckAndADriftIsOnlyOffered() throws IOException {
    start(0.5);
    fault("all:scale=1.8");
    daemon.run(24 * HOUR);
    fault();
    daemon.run(6.2 * HOUR);
    assertThat(progress().checkFailed()).contains("may have had a fault");
    assertThat(daemon.report().integrity()).isEqualTo(Assurance.UNCALIBRATED);
    assertThat(file("model.yaml")).doesNotExist();
    assertThat(reasons(JournalEntry.CheckFailed.class)).containsExactly(progress().checkFailed());

    daemon.run(30.2 * HOUR);
    assertThat(progress().checkFailed()).isNull();
    assertThat(daemon.report().integrity()).isEqualTo(Assurance.ASSURED);
    String adopted = daemon.report().facts().modelId();

    fault("all:scale=0.55");
    daemon.run(30.2 * HOUR);
    assertThat(progress().drift()).contains("quieter");
    assertThat(progress().offer())
        .contains("offered-model.yaml", "sigmawatch adopt --station ref1");
    assertThat(daemon.report().claim().zRms().get(Constellation.BEIDOU)).isBetween(0.4, 0.8);
    try (ServedPage served =
        new ServedPage(List.of(daemon.status()), null, StoredState.NONE, daemon.clock)) {
      assertThat(served.scrape())
          .containsPattern("(?m)^sigmawatch_z_rms\\{.*BeiDou.* 0\\.[4-7]")
          .containsPattern("(?m)^sigmawatch_model_age_seconds\\{.* [1-9]")
          .containsPattern("(?m)^sigmawatch_model_offered\\{.* 1");
    }
    assertThat(daemon.report().facts().modelId()).isEqualTo(adopted);

    daemon
        .service()
        .control(
            new ControlRequest(
                ControlRequest.Verb.ADOPT, null, ControlRequest.STATION, "quieter", null),
            SimulatedDaemon.OPERATOR,
            () -> true);
    daemon.run(60);
    assertThat(daemon.report().facts().modelId()).isNotEqualTo(adopted);
    assertThat(progress().drift()).isNull();
    assertThat(progress().offer()).isNull();
    assertThat(reasons(JournalEntry.ModelChange.class)).hasSize(2);
  }

  @Test
  void damagedLearningStartsAfreshWithAWarning() throws IOException {
    start(1);
    daemon.run(HOUR);
    daemon.stop();
    byte[] bytes = Files.readAllBytes(file("learning.bin"));
    bytes[bytes.length / 2] ^= 1;
    Files.write(file("learning.bin"), bytes);
    daemon.start().run(60);
    assertThat(progress().share()).isLessThan(0.001);
    assertThat(daemon.log.toString()).contains("learning.bin cannot be read: it is damaged");
  }

  @Test
  void aSaveThatACrashCutShortCostsOnlyItself() throws IOException {
    start(1);
    daemon.run(2 * HOUR);
    daemon.stop();
    byte[] bytes = Files.readAllBytes(file("learning.bin"));
    Files.write(file("learning.bin"), Arrays.copyOf(bytes, bytes.length - 100));

    daemon.start().run(HOUR);
    daemon.restart(60).run(60);

    assertThat(progress().share()).isBetween(2.8 / 30, 3.0 / 30);
    assertThat(daemon.log.toString()).doesNotContain("afresh");
  }

  @Test
  void learningStartsAfreshWhenItsFileIsDeleted() throws IOException {
    start(1);
    daemon.run(HOUR);
    Files.delete(file("learning.bin"));
    daemon.run(HOUR);

    assertThat(daemon.log.toString()).contains("its file was deleted");
    assertThat(progress().share()).isBetween(0.8 / 30, 1.0 / 30);
  }

  @Test
  void stationsThatCannotSaveTakeTurnsAndGoOnWhenTheDiskWorks() throws IOException {
    daemon = new SimulatedDaemon(folder, "");
    List<String> ids =
        IntStream.rangeClosed(0, RoundLog.MOST_IN_MEMORY).mapToObj(i -> "ref" + i).toList();
    for (String id : ids) {
      daemon.addStation(
          id, 30, new Scenario().systems(List.of(Constellation.GPS)).satellites(6), null);
      daemon.calibrateItself(id);
      Files.createDirectories(draftOfLearning(id));
    }
    daemon.start().run(HOUR);
    assertThat(ids)
        .filteredOn(id -> daemon.status(id).calibration().share() > 0.9 / 30)
        .hasSize(RoundLog.MOST_IN_MEMORY);
    assertThat(daemon.log).filteredOn(line -> line.contains("pauses")).hasSize(1);

    for (String id : ids) {
      Files.delete(draftOfLearning(id));
    }
    daemon.run(HOUR);
    daemon.restart(60).run(60);

    assertThat(ids)
        .allMatch(id -> daemon.status(id).calibration().share() > 0.9 / 30)
        .filteredOn(id -> daemon.status(id).calibration().share() > 1.9 / 30)
        .hasSize(RoundLog.MOST_IN_MEMORY);
  }

  /** A folder in its place makes every save fail. */
  private Path draftOfLearning(String id) {
    return daemon.stateDir().resolve("stations/" + id + "/learning.bin.new");
  }

  @Test
  void theHeapOfALearningStationDoesNotGrow() throws IOException {
    daemon = new SimulatedDaemon(folder, "");
    List<String> ids = List.of("ref1", "ref2");
    List<ScriptedLink> links = new ArrayList<>();
    for (String id : ids) {
      links.add(daemon.addStation(id, 30, new Scenario().satellites(30), null));
      daemon.calibrateItself(id);
    }
    daemon.start().run(HOUR);
    links.forEach(ScriptedLink::forget);
    long before = liveHeapBytes();
    daemon.run(11 * HOUR);
    links.forEach(ScriptedLink::forget);

    assertThat(progress().share()).isCloseTo(12.0 / 30, within(0.005));
    // The measurements of these hours take about 2.5 MB a station.
    assertThat((liveHeapBytes() - before) / ids.size()).isLessThan(1_000_000);
  }

  private static long liveHeapBytes() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }
}
