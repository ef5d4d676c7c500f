package dev.sigmawatch.noise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.config.ModelFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelIdTest {
  private static final Path FILE = Path.of("src/test/resources/model-version-1.yaml");

  @TempDir Path folder;

  @Test
  void commentsOrderAndLayoutDoNotChangeIt() throws IOException {
    assertThat(idAfter("{C11: 1.1, C19: 0.9}", "  # by hand\n      C19: 0.90\n      C11: 11e-1"))
        .isEqualTo(ModelId.of(ModelFile.read(FILE)))
        .matches("[0-9a-f]{16}");
    assertThat(ModelId.of(NoiseModel.DEFAULT)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "margin: 1.25, margin: 1.2500001",
    "50: 1, 51: 1",
    "C19: 0.9, C20: 0.9",
    "90: -3, 90: 3",
    "2I+6I, 2I+7I",
    "-0.25, -0.26",
    "4027893.60, 4027893.61",
    "NONE, SCIS"
  })
  void anyChangeOfContentDoes(String before, String after) throws IOException {
    assertThat(idAfter(before, after)).isNotEqualTo(ModelId.of(ModelFile.read(FILE)));
  }

  private String idAfter(String before, String after) throws IOException {
    String text = Files.readString(FILE);
    assertThat(text).contains(before);
    Path edited = Files.writeString(folder.resolve("model.yaml"), text.replace(before, after));
    return ModelId.of(ModelFile.read(edited));
  }
}
