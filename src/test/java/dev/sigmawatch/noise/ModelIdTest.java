package dev.sigmawatch.noise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.config.ModelText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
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
    "margin: 1.25, margin: 1.251",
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

  /** Clients approve these ids, so they must never change. */
  @ParameterizedTest
  @CsvSource({
    "model-version-1.yaml, fff40550f1fb00f7",
    "model-version-2.yaml, 5c20d4eb5a9632f6",
    "model-version-3.yaml, d793a78b059fc7f8",
    "folder-v2/model.yaml, 34554c7dd32b5272"
  })
  void theFrozenModelsKeepTheirIds(String file, String id) {
    assertThat(ModelId.of(ModelFile.read(FILE.resolveSibling(file)))).isEqualTo(id);
  }

  @Test
  void writingAModelWithMoreDigitsThanAFileHoldsKeepsItsId() throws IOException {
    String id = idAfter("margin: 1.25", "margin: 1.23456789");
    Path file = folder.resolve("model.yaml");
    Files.writeString(file, ModelText.of(ModelFile.read(file), List.of()));

    assertThat(ModelId.of(ModelFile.read(file))).isEqualTo(id);
  }

  /** Guards against a key that the file gains and the id leaves out. */
  @ParameterizedTest
  @CsvSource({"model-version-2.yaml", "model-version-3.yaml"})
  void everyDecimalNumberOfTheFileCounts(String name) throws IOException {
    String text = Files.readString(FILE.resolveSibling(name));
    String id = ModelId.of(ModelFile.read(FILE.resolveSibling(name)));
    List<MatchResult> numbers = Pattern.compile("\\d+\\.\\d+").matcher(text).results().toList();

    assertThat(numbers).hasSizeGreaterThan(8);
    for (MatchResult number : numbers) {
      String edited =
          text.substring(0, number.start())
              + (Double.parseDouble(number.group()) * 0.9 + 0.003)
              + text.substring(number.end());
      assertThat(ModelId.of(ModelFile.read(Files.writeString(folder.resolve(name), edited))))
          .as(number.group())
          .isNotEqualTo(id);
    }
  }

  private String idAfter(String before, String after) throws IOException {
    String text = Files.readString(FILE);
    assertThat(text).contains(before);
    Path edited = Files.writeString(folder.resolve("model.yaml"), text.replace(before, after));
    return ModelId.of(ModelFile.read(edited));
  }
}
