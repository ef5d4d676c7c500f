package dev.sigmawatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.testing.Outcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrateCommandTest {
  @TempDir Path folder;

  private Path simulate(String name, String... options) {
    Path file = folder.resolve(name);
    List<Object> words = new ArrayList<>(List.of("simulate", "--out", file, "--systems", "GE"));
    words.addAll(List.of(options));
    assertThat(Outcome.ofCommand(words.toArray()).status()).isZero();
    return file;
  }

  private Path model() {
    return folder.resolve("model.yaml");
  }

  @Test
  void givesThePositionAndTheOffsetOfMessage1005() {
    assertThat(
            Outcome.ofCommand(
                    "calibrate",
                    simulate("day.rtcm3", "--interval=30", "--duration=6h"),
                    "--out",
                    model())
                .out())
        .contains("The calibrated position is -3698", "The stated position is 0.", "Median sigma_d")
        .doesNotContain("Enter", "No range prediction");
  }

  @Test
  void givesThePositionToEnterForAConfiguredOneThatIsOff() {
    Ecef high = new Horizon(Scenario.DEFAULT_POSITION).moved(new Enu(0, 0, 25));
    Path report = folder.resolve("report.html");
    Outcome outcome =
        Outcome.ofCommand(
            "calibrate",
            simulate("day.rtcm3", "--interval=30", "--duration=6h"),
            "--out",
            model(),
            "--report",
            report,
            "--position=" + high.xMeters() + "," + high.yMeters() + "," + high.zMeters());

    Ecef found = ModelFile.read(model()).position();
    assertThat(found.distanceMeters(Scenario.DEFAULT_POSITION)).isLessThan(1);
    String advice =
        Text.format("Enter %.3f,%.3f,%.3f", found.xMeters(), found.yMeters(), found.zMeters());
    assertThat(outcome.out()).contains(advice).containsPattern("stated position is 2[45]");
    assertThat(report).content().contains(advice, "Median sigma_d");
  }

  @ParameterizedTest
  @ValueSource(strings = {"G07:step=200000@0", "G02,G03,G07,G11,E02,E03,E04:step=5000@0"})
  void aModelOfWildRangesCanBeRead(String fault) {
    Outcome outcome =
        Outcome.ofCommand(
            "calibrate",
            simulate("day.rtcm3", "--interval=30", "--duration=6h", "--fault", fault),
            "--out",
            model());

    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(ModelFile.read(model()).pairs()).isNotEmpty();
  }

  @Test
  void warnsWhenThereIsNoPrediction() {
    Outcome outcome =
        Outcome.ofCommand(
            "calibrate",
            simulate("short.rtcm3", "--interval=1", "--duration=10m"),
            "--out",
            model());

    assertThat(outcome.out()).contains("No range prediction could be made", "not assured");
  }
}
