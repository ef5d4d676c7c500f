package dev.sigmawatch.notation;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Dates and times. The year comes first, because 01/06/2025 is January in one country and June in
 * the next.
 */
public final class Times {
  private static final int FIRST_YEAR = 1990;
  private static final int LAST_YEAR = 2199;

  /** 2025-01-06, 2025/1/6, 2025.01.06, 20250106, or the day of the year as 2025-006 or 2025006. */
  private static final String DATE =
      "(?<year>\\d{4})(?:[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)"
          + "|(?<monthDay>\\d{4})|[-/.:]?(?<yearDay>\\d{3}))";

  private static final String TIME_OF_DAY = "\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?";
  private static final Pattern DATE_ALONE = Pattern.compile(DATE);
  private static final Pattern DATE_AND_TIME =
      Pattern.compile(
          DATE
              + "(?:(?:[T_,-]|,? +)(?<time>"
              + TIME_OF_DAY
              + ") *(?<offset>[-+]\\d\\d(?::?\\d\\d)?)?)? *(?<scale>GPST?|UTC|Z)?");

  private Times() {}

  /** A day, such as 2025-01-06 or 2025/01/06. */
  public static LocalDate parseDate(String text) {
    Matcher match = DATE_ALONE.matcher(Numbers.plain(text));
    if (!match.matches()) {
      throw new BadInputException(
          Text.quote(text) + " is not a date written as YYYY-MM-DD or YYYY/MM/DD");
    }
    return date(match, text);
  }

  /**
   * A date, with a time of day unless midnight is meant. It is GPS time unless it ends in Z, UTC or
   * an offset. What {@link GpsTime#toString} prints is read back.
   */
  public static GpsTime parse(String text) {
    Matcher match = DATE_AND_TIME.matcher(Numbers.plain(text).toUpperCase(Locale.ROOT));
    if (!match.matches()) {
      throw new BadInputException(
          Text.quote(text)
              + " is not a time such as 2025-01-06, 2025-01-06T12:00:00 or '2025/01/06 12:00'");
    }
    String time = match.group("time");
    LocalDateTime calendar =
        date(match, text).atTime(time == null ? LocalTime.MIDNIGHT : timeOfDay(time));
    String offset = match.group("offset");
    String scale = match.group("scale");
    if (offset == null && (scale == null || scale.startsWith("GPS"))) {
      return GpsTime.ofCalendar(calendar);
    }
    try {
      return GpsTime.ofUtc(calendar.toInstant(ZoneOffset.of(offset == null ? "Z" : offset)));
    } catch (DateTimeException e) {
      throw new BadInputException(Text.quote(text) + " has an offset that no time zone has", e);
    }
  }

  /** A time of day such as 12:00 or 9:30:15. Null for text of any other form. */
  public static @Nullable LocalTime parseTimeOfDay(String text) {
    String plain = Numbers.plain(text);
    return plain.matches(TIME_OF_DAY) ? timeOfDay(plain) : null;
  }

  private static LocalTime timeOfDay(String time) {
    try {
      return LocalTime.parse(time.indexOf(':') == 1 ? "0" + time : time);
    } catch (DateTimeException e) {
      throw new BadInputException(time + " is not a time of day from 00:00:00 to 23:59:59", e);
    }
  }

  private static LocalDate date(Matcher match, String text) {
    int year = number(match, "year");
    if (year < FIRST_YEAR || year > LAST_YEAR) {
      throw new BadInputException(
          Text.quote(text) + " is not between " + FIRST_YEAR + " and " + LAST_YEAR);
    }
    try {
      if (match.group("yearDay") != null) {
        return LocalDate.ofYearDay(year, number(match, "yearDay"));
      }
      return match.group("monthDay") != null
          ? LocalDate.of(year, number(match, "monthDay") / 100, number(match, "monthDay") % 100)
          : LocalDate.of(year, number(match, "month"), number(match, "day"));
    } catch (DateTimeException e) {
      throw new BadInputException(
          Text.quote(text) + " is not a date of the calendar; write YYYY-MM-DD", e);
    }
  }

  private static int number(Matcher match, String group) {
    return Integer.parseInt(match.group(group));
  }
}
