package dev.sigmawatch.notation;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import java.util.regex.Pattern;

/** Decimal numbers. Unlike {@link Double#parseDouble}, this refuses NaN, hexadecimal and "10d". */
public final class Numbers {
  /** A regular expression for a number without a sign. It has no capturing group. */
  static final String UNSIGNED = "(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?";

  /** Nothing longer is a number, a duration, a time or a position. */
  private static final int MAX_CHARS = 200;

  private static final Pattern NUMBER = Pattern.compile("[-+]?" + UNSIGNED);

  private static final Pattern DASH = Pattern.compile("[\\u2010-\\u2013\\u2212]");
  private static final Pattern BLANK = Pattern.compile("\\h");

  private Numbers() {}

  /** The number, which is infinite if it is too large for a double. */
  public static double parse(String text) {
    String plain = plain(text);
    if (!NUMBER.matcher(plain).matches()) {
      String hint = text.contains(",") ? "; use a decimal point and no commas" : "";
      throw new BadInputException(Text.quote(text) + " is not a number" + hint);
    }
    return Double.parseDouble(plain);
  }

  /** With ASCII in place of the minus signs and blanks that a web page or a word processor uses. */
  static String plain(String text) {
    if (text.length() > MAX_CHARS) {
      throw new BadInputException(Text.quote(text) + " is too long");
    }
    return BLANK.matcher(DASH.matcher(text).replaceAll("-")).replaceAll(" ").strip();
  }
}
