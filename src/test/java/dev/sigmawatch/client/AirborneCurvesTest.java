package dev.sigmawatch.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AirborneCurvesTest {
  @TempDir Path folder;

  @Test
  void designatorAIsNoisierThanB() {
    assertThat(AirborneNoise.AAD_A.sigmaMeters(10, 1)).isCloseTo(0.4106, within(1e-4));
    assertThat(AirborneNoise.STANDARD.sigmaMeters(10, 1)).isCloseTo(0.3467, within(1e-4));
  }

  @Test
  void onlyAShorterSmoothingTimeChangesThePublishedFactor() throws IOException {
    Path data = ReplayLines.simulate(folder, "--duration=20m", "--interval=15");
    double usual = airborneFactor(data, 100);
    assertThat(airborneFactor(data, 30) / usual).isCloseTo(1.8365, within(1e-3));
    assertThat(airborneFactor(data, 200)).isEqualTo(usual);
  }

  private double airborneFactor(Path data, int smoothingSeconds) throws IOException {
    Path config =
        ReplayLines.config(
            folder,
            "monitor: {smoothing_s: "
                + smoothingSeconds
                + "}\napproaches: [{id: a, heading_deg: 1, airborne: aad_b}]\n");
    List<ObjectNode> lines =
        ReplayLines.of(Outcome.ofCommand("replay", data, "--config", config, "--json"));
    return lines.get(lines.size() - 2).findValues("airborne_factor").stream()
        .mapToDouble(JsonNode::asDouble)
        .max()
        .orElseThrow();
  }
}
