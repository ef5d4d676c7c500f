package dev.sigmawatch.diagnostic;

import java.io.IOException;

/**
 * Bad usage, configuration or input. The message is one line that names the cause and, where there
 * is one, the remedy. Commands print it without a stack trace and exit with status 2.
 */
public class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Describes a failed file operation, as in "cannot read x.obs: no such file". */
  public static BadInputException cannot(String verb, Object file, IOException cause) {
    return new BadInputException("cannot " + verb + " " + file + ": " + Text.cause(cause), cause);
  }
}
