package dev.sigmawatch.service;

import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.noise.NoiseModel;
import java.io.IOException;
import java.nio.file.Files;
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
    NoiseModel noise = ModelFile.read(file);
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
      return new LoadedModel(noise, file.toString(), HexFormat.of().formatHex(digest));
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
