package dev.sigmawatch.diagnostic;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** Text for people: the same in every locale, and safe to print whatever its origin. */
public final class Text {
  private static final int MAX_QUOTED_CHARS = 40;

  private Text() {}

  /** {@link String#format} with a decimal point whatever the host's locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /**
   * Replaces control characters and undecoded bytes, so that outside text cannot forge a log line
   * or drive a terminal.
   */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int type = Character.getType(c);
      boolean unsafe =
          type == Character.CONTROL
              || type == Character.FORMAT
              || type == Character.LINE_SEPARATOR
              || type == Character.PARAGRAPH_SEPARATOR
              || c == 0xFFFD;
      safe.append(unsafe ? '?' : c);
    }
    return safe.toString();
  }

  /** What the user typed, in quotes and cut short, unless it may be a login with its password. */
  public static String quote(String typed) {
    if (typed.contains("@") || typed.contains("=") || typed.contains("://")) {
      return "(not shown)";
    }
    boolean cut = typed.length() > MAX_QUOTED_CHARS;
    return "'" + printable(cut ? typed.substring(0, MAX_QUOTED_CHARS) + "..." : typed) + "'";
  }

  /** A word as it must be typed in a shell: quoted, unless it needs no quotes. */
  public static String shellWord(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** The cause of a failure in a few words. The JDK's file exceptions give only the path. */
  public static String cause(Throwable failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    String message =
        failure instanceof FileSystemException file ? file.getReason() : failure.getMessage();
    return message == null ? failure.getClass().getSimpleName() : message;
  }
}
