package dev.sigmawatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data, positions and models that do not belong together, on the built jar. */
class WrongSiteIT {
  @ParameterizedTest
  @CsvSource({
    "replay, position-1005-wrong.rtcm3, position_mismatch, never available",
    "replay, position-other-continent.obs, position_mismatch, never available",
    "inspect, position-other-continent.obs, position_mismatch, 8955 km",
    "replay, code-follows-carrier.obs, frozen_data, no noise of its own"
  })
  void theTrueCauseIsSaid(String command, String file, String reason, String words)
      throws Exception {
    Outcome outcome =
        Outcome.ofJar(command, Needs.faultyInput(file), "--nav", Needs.faultyInput("orbits.nav"));
    assertThat(outcome.out()).contains(reason, words);
  }

  @Test
  void checkWarnsOfAModelFromAnotherPlace() throws Exception {
    Outcome outcome =
        Outcome.ofJar(
            "run",
            "--check",
            "--source",
            "tcp://127.0.0.1:1",
            "--position",
            "-35,20,100",
            "--model",
            Path.of("src/test/resources/model-version-1.yaml").toAbsolutePath());
    assertThat(outcome.err()).contains("the model was calibrated at a position", "not assured");
  }
}
