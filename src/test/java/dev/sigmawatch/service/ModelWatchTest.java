package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.noise.NoiseModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelWatchTest {
  static final String MODEL =
      """
      model_version: 1
      pairs:
        - constellation: GPS
          signals: 1C+2W
          samples: 2000
          tail_probability: 0.0025
          margin: %s
          rms_m: {10: 2.2, 90: 0.4}
          unseen_factor: 1.4
          factors: {G11: 1.2}
      complete: true
      """;

  @Test
  void onlyAModelThatDiffersFromTheOneInForceReachesTheStations(@TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("model.yaml"), MODEL.formatted("1.2"));
    ModelWatch watch = new ModelWatch(file);
    List<NoiseModel> taken = new ArrayList<>();
    watch.onReload((model, occasion) -> taken.add(model.noise()));
    watch.reload("by hand");
    assertThat(taken).isEmpty();

    Files.writeString(file, MODEL.formatted("1.3"));
    watch.reload("by hand");
    watch.reload("by hand");
    assertThat(taken).hasSize(1);

    Files.writeString(file, MODEL.formatted("1.2"));
    watch.reload("by hand");
    assertThat(taken).hasSize(2).endsWith(watch.first().noise());
  }
}
