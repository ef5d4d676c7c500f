package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.noise.NoiseModel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A noise model, with what the journal says of it.
 *
 * @param sha256 of its file, in hexadecimal; null for the default curve
 * @param dataEnd the end of the data that it was calibrated on; null if its file does not say
 */
public record LoadedModel(
    NoiseModel noise, String origin, @Nullable String sha256, @Nullable GpsTime dataEnd) {
  public static final LoadedModel DEFAULT =
      new LoadedModel(NoiseModel.DEFAULT, "the default curve", null, null);

  /** The comment that every release has written at the head of a model. */
  private static final Pattern DATA_SPAN =
      Pattern.compile("^# .*Data from .* GPS to (\\S+) (\\S+) GPS", Pattern.MULTILINE);

  /** Throws {@link BadInputException} if the file holds no model. */
  public static LoadedModel read(Path file) {
    // One read, so that the hash is of the parsed model even while the file is being replaced.
    byte[] content = ModelFile.bytes(file);
    return new LoadedModel(
        ModelFile.parse(file, content),
        file.toString(),
        sha256(content),
        dataEnd(new String(content, StandardCharsets.UTF_8)));
  }

  /** A model that the station made, and whose text is in no file. */
  public static LoadedModel unsaved(NoiseModel noise, String text) {
    return new LoadedModel(
        noise, "a model in memory", sha256(text.getBytes(StandardCharsets.UTF_8)), dataEnd(text));
  }

  /** Whether this file exists and has this SHA-256. */
  public static boolean isIn(Path file, @Nullable String sha256) {
    return Files.exists(file) && sha256(ModelFile.bytes(file)).equals(sha256);
  }

  /** The same model, once its file has been renamed. */
  public LoadedModel movedTo(Path file) {
    return new LoadedModel(noise, file.toString(), sha256, dataEnd);
  }

  private static @Nullable GpsTime dataEnd(String text) {
    Matcher span = DATA_SPAN.matcher(text);
    try {
      return span.find()
          ? GpsTime.ofCalendar(LocalDateTime.parse(span.group(1) + "T" + span.group(2)))
          : null;
    } catch (DateTimeException | ArithmeticException editedComment) {
      return null;
    }
  }

  private static String sha256(byte[] content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
