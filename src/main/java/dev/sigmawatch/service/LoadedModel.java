package dev.sigmawatch.service;

import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.noise.NoiseModel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A noise model, with what the journal says of it.
 *
 * @param sha256 of its file, in hexadecimal; null for the default curve
 */
record LoadedModel(NoiseModel noise, String origin, @Nullable String sha256) {
  static final LoadedModel DEFAULT = new LoadedModel(NoiseModel.DEFAULT, "the default curve", null);

  /** Throws {@link BadInputException} if the file holds no model. */
  static LoadedModel read(Path file) {
    // One read, so that the hash is of the parsed model even while the file is being replaced.
    byte[] content = ModelFile.bytes(file);
    return new LoadedModel(ModelFile.parse(file, content), file.toString(), sha256(content));
  }

  /** A model that the station made, and whose text is in no file. */
  static LoadedModel unsaved(NoiseModel noise, String text) {
    return new LoadedModel(
        noise, "a model in memory", sha256(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static String sha256(byte[] content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
