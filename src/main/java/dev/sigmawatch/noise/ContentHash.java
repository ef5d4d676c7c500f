package dev.sigmawatch.noise;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Makes a short id from a sequence of values. The id is the same on every Java version. */
public final class ContentHash {
  private static final int BYTES = 8;

  private final StringBuilder content = new StringBuilder();

  public ContentHash text(@Nullable String text) {
    content.append(text == null ? "-" : text.length() + ":" + text).append(',');
    return this;
  }

  public ContentHash number(@Nullable Double number) {
    // Bits, as decimal text differs between Java versions. Adding zero makes -0.0 into 0.0.
    content
        .append(number == null ? "-" : Long.toHexString(Double.doubleToLongBits(number + 0.0)))
        .append(',');
    return this;
  }

  public ContentHash numbers(double... numbers) {
    Arrays.stream(numbers).forEach(this::number);
    return this;
  }

  /** Sixteen hex digits of a SHA-256. */
  public String id() {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256")
              .digest(content.toString().getBytes(StandardCharsets.UTF_8));
      return HexFormat.of().formatHex(digest, 0, BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
