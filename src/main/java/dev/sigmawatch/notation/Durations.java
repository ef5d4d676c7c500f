package dev.sigmawatch.notation;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time: 600, 90m, 1.5h, 7d, 1h30m, "2 hours" or 01:30:00. */
public final class Durations {
  private static final double HOUR_SECONDS = 3600;
  private static final double DAY_SECONDS = 86_400;

  private static final Pattern BARE = Pattern.compile(Numbers.UNSIGNED);
  private static final Pattern TERM = Pattern.compile("(" + Numbers.UNSIGNED + ") *([a-z]+) *");

  /** All three fields are needed, because 1:30 could be hours or minutes. */
  private static final Pattern CLOCK = Pattern.compile("(\\d+):([0-5]\\d):([0-5]\\d(?:\\.\\d+)?)");

  private Durations() {}

  /** The duration in seconds, finite and not negative. A number alone is seconds. */
  public static double parseSeconds(String text) {
    return parse(text, 1, "seconds");
  }

  /** The duration in hours, finite and not negative. A number alone is hours. */
  public static double parseHours(String text) {
    return parse(text, HOUR_SECONDS, "hours");
  }

  private static double parse(String text, double unitSeconds, String unitName) {
    String plain = Numbers.plain(text).toLowerCase(Locale.ROOT).replaceFirst("^\\+", "");
    double value =
        BARE.matcher(plain).matches() ? Double.parseDouble(plain) : seconds(plain) / unitSeconds;
    if (!Double.isFinite(value)) {
      throw new BadInputException(
          Text.quote(text)
              + " is not a duration; write a number of "
              + unitName
              + ", or one with a unit, such as 90s, 90m, 1.5h or 7d");
    }
    return value;
  }

  /** NaN unless the text is a clock reading, or numbers with ever smaller units. */
  private static double seconds(String text) {
    Matcher clock = CLOCK.matcher(text);
    if (clock.matches()) {
      return Double.parseDouble(clock.group(1)) * HOUR_SECONDS
          + Double.parseDouble(clock.group(2)) * 60
          + Double.parseDouble(clock.group(3));
    }
    Matcher term = TERM.matcher(text);
    double seconds = 0;
    double lastUnitSeconds = Double.POSITIVE_INFINITY;
    do {
      double unitSeconds = term.lookingAt() ? unitSeconds(term.group(2)) : Double.NaN;
      if (!(unitSeconds < lastUnitSeconds)) {
        return Double.NaN;
      }
      double count = Double.parseDouble(term.group(1));
      // Dividing gives 0.075 exactly as typed for 75ms, which multiplying by 0.001 need not.
      seconds += unitSeconds < 1 ? count / 1000 : count * unitSeconds;
      lastUnitSeconds = unitSeconds;
      term.region(term.end(), text.length());
    } while (term.regionStart() < text.length());
    return seconds;
  }

  private static double unitSeconds(String unit) {
    return switch (unit) {
      case "ms", "msec", "millisecond", "milliseconds" -> 0.001;
      case "s", "sec", "secs", "second", "seconds" -> 1;
      case "m", "min", "mins", "minute", "minutes" -> 60;
      case "h", "hr", "hrs", "hour", "hours" -> HOUR_SECONDS;
      case "d", "day", "days" -> DAY_SECONDS;
      case "w", "week", "weeks" -> 7 * DAY_SECONDS;
      case "y", "yr", "year", "years" -> 365.25 * DAY_SECONDS;
      default -> Double.NaN;
    };
  }
}
