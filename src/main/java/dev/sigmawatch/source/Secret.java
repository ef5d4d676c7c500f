package dev.sigmawatch.source;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.notation.Unicode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where a password or token is kept. No {@code toString} shows the secret itself. */
public sealed interface Secret {
  /** Reads the current secret. Throws {@link BadInputException} if it cannot be read. */
  String reveal();

  /** Written in a URI. */
  record Literal(String value) implements Secret {
    @Override
    public String reveal() {
      return value;
    }

    @Override
    public String toString() {
      return "***";
    }
  }

  /** The first line of a file. */
  record InFile(Path file) implements Secret {
    private static final int MAX_BYTES = 4096;

    @Override
    public String reveal() {
      try (InputStream in = Files.newInputStream(file)) {
        String text = Unicode.decode(in.readNBytes(MAX_BYTES));
        String line = text.lines().findFirst().orElse("").strip();
        if (line.isEmpty() || line.indexOf(0) >= 0 || line.indexOf(Unicode.UNDECODED) >= 0) {
          throw new BadInputException(file + " must hold the secret on its first line, in UTF-8");
        }
        return line;
      } catch (IOException e) {
        throw BadInputException.cannot("read the secret in", file, e);
      }
    }
  }

  /** An environment variable. */
  record InEnvironment(String variable) implements Secret {
    /** Refuses a malformed variable name without quoting it, since it may be the secret itself. */
    public static InEnvironment named(String variable) {
      if (!variable.matches("[A-Z_][A-Z0-9_]*")) {
        throw new BadInputException(
            "expected the name of an environment variable in capitals, such as NTRIP_PASSWORD");
      }
      return new InEnvironment(variable);
    }

    @Override
    public String reveal() {
      String value = System.getenv(variable);
      if (value == null || value.isEmpty()) {
        throw new BadInputException(
            "the environment variable " + variable + " is not set; it should hold the secret");
      }
      return value;
    }
  }
}
