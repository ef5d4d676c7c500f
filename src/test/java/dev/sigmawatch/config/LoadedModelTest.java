package dev.sigmawatch.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.noise.NoiseModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadedModelTest {
  @Test
  void theHashIsOfTheParsedModelWhileTheFileIsBeingReplaced(@TempDir Path folder)
      throws IOException {
    List<Path> versions =
        List.of(
            Path.of("src/test/resources/model-version-1.yaml"),
            Path.of("src/test/resources/model-version-2.yaml"));
    Map<String, NoiseModel> byHash = new HashMap<>();
    versions.stream().map(LoadedModel::read).forEach(one -> byHash.put(one.sha256(), one.noise()));
    Path file = Files.copy(versions.get(0), folder.resolve("model.yaml"));

    CompletableFuture<Void> replacing =
        CompletableFuture.runAsync(
            () -> {
              try {
                for (int i = 0; i < 1000; i++) {
                  Files.move(
                      Files.copy(versions.get(i % 2), folder.resolve("next")),
                      file,
                      StandardCopyOption.ATOMIC_MOVE);
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });

    do {
      LoadedModel model = LoadedModel.read(file);
      assertThat(model.noise()).isEqualTo(byHash.get(model.sha256()));
    } while (!replacing.isDone());
    replacing.join();
  }
}
