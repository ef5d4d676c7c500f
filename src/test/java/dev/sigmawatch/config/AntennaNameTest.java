package dev.sigmawatch.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.monitor.track.ModelSite;
import dev.sigmawatch.noise.NoiseModel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AntennaNameTest {
  /** The bytes 0xA0, 0x85 and 0xE9 as RTCM3 gives them, and as RINEX does. */
  @ParameterizedTest
  @ValueSource(
      strings = {"TRM59800.00\u00A0NONE", "AS\u0085ANT2\u00A0", "ANT\u00E9 SCIS", "TRM\uFFFDSCIS"})
  void anAntennaMatchesItsOwnModelFile(String reported) {
    String antenna = new Equipment("", reported).antenna();
    NoiseModel demo =
        ModelFile.read(Path.of("src/main/resources/dev/sigmawatch/service/demo-model.yaml"));
    NoiseModel made = new NoiseModel(null, antenna, demo.pairs(), demo.filters(), Map.of(), null);
    byte[] file = ModelText.of(made, List.of()).getBytes(StandardCharsets.UTF_8);
    NoiseModel read = ModelFile.parse(Path.of("model.yaml"), file);

    assertThat(ModelSite.differences(read, null, false, antenna)).isEmpty();
    assertThat(ModelSite.differences(read, null, false, "LEIAR25 LEIT")).hasSize(1);
  }
}
