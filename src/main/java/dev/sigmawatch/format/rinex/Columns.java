package dev.sigmawatch.format.rinex;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * A view of one line as fixed columns, counted from 0. Columns past its end are blank, so trimmed
 * and padded lines read alike. Numbers are parsed from the bytes, as a day holds millions of them.
 */
final class Columns {
  /** The powers of ten that a double holds exactly. */
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private static final int MAX_DIGITS = 18;

  private byte[] bytes = new byte[0];
  private int start;
  private int length;

  /** Points this view at another line, without its trailing blanks. */
  Columns view(byte[] buffer, int from, int to) {
    int end = to;
    while (end > from && isPadding(buffer[end - 1])) {
      end--;
    }
    bytes = buffer;
    start = from;
    length = end - from;
    return this;
  }

  /** 0x1A is the end-of-file mark of DOS. */
  private static boolean isPadding(byte value) {
    return value == ' ' || value == '\t' || value == 0x1A;
  }

  int length() {
    return length;
  }

  char at(int column) {
    return column < length ? (char) (bytes[start + column] & 0xFF) : ' ';
  }

  boolean isDigit(int column) {
    char character = at(column);
    return character >= '0' && character <= '9';
  }

  /** A program that formats numbers in its user's locale may write a comma for the point. */
  boolean isPoint(int column) {
    return at(column) == '.' || at(column) == ',';
  }

  boolean isBlank(int from, int width) {
    return skipBlanks(from, from + width) == from + width;
  }

  /** The field without its surrounding blanks, read as UTF-8. */
  String text(int from, int width) {
    int count = Math.min(width, length - from);
    if (count <= 0) {
      return "";
    }
    return new String(bytes, start + from, count, StandardCharsets.UTF_8).strip();
  }

  /** A whole number; 0 if the field is blank, as in Fortran. */
  int integer(int from, int width) throws DamagedRecordException {
    double value = number(from, width);
    if (value != (int) value) {
      throw notANumber(from, width);
    }
    return (int) value;
  }

  /** A Fortran F, E or D number; 0 if the field is blank. */
  double number(int from, int width) throws DamagedRecordException {
    int end = Math.min(from + width, length);
    int column = skipBlanks(from, end);
    if (column >= end) {
      return 0;
    }
    boolean negative = at(column) == '-';
    if (negative || at(column) == '+') {
      column++;
    }
    long mantissa = 0;
    int digits = 0;
    int digitsBeforePoint = -1;
    for (; column < end; column++) {
      int digit = bytes[start + column] - '0';
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (isPoint(column) && digitsBeforePoint < 0) {
        digitsBeforePoint = digits;
      } else {
        break;
      }
    }
    int exponent = digitsBeforePoint < 0 ? 0 : digitsBeforePoint - digits;
    if (column < end && "DEde".indexOf(at(column)) >= 0 && end - column <= 5) {
      exponent += integer(column + 1, end - column - 1);
      column = end;
    }
    if (digits == 0 || digits > MAX_DIGITS || exponent > 99 || skipBlanks(column, end) < end) {
      throw notANumber(from, width);
    }
    double magnitude = exponent < 0 ? mantissa / power(-exponent) : mantissa * power(exponent);
    return negative ? -magnitude : magnitude;
  }

  private static double power(int exponent) {
    return exponent < POWERS_OF_TEN.length ? POWERS_OF_TEN[exponent] : Math.pow(10, exponent);
  }

  private int skipBlanks(int from, int end) {
    int column = from;
    while (column < end && at(column) == ' ') {
      column++;
    }
    return column;
  }

  /**
   * Reads the year, then month, day, hour and minute in three columns each, then the seconds.
   *
   * @param yearEnd the column after the year
   * @param yearWidth 2 or 4
   */
  LocalDateTime calendar(int yearEnd, int yearWidth, int secondsWidth)
      throws DamagedRecordException {
    int year = integer(yearEnd - yearWidth, yearWidth);
    if (yearWidth == 2) {
      year += year < 80 ? 2000 : 1900;
    }
    double seconds = number(yearEnd + 12, secondsWidth);
    try {
      // Some writers round 59.9999999 up to 60.
      if (year >= 1980 && year < 2200 && seconds >= 0 && seconds < 61) {
        return LocalDateTime.of(
                year,
                integer(yearEnd, 3),
                integer(yearEnd + 3, 3),
                integer(yearEnd + 6, 3),
                integer(yearEnd + 9, 3))
            .plusNanos(Math.round(seconds * 1e9));
      }
    } catch (DateTimeException e) {
      throw notADate(yearEnd - yearWidth, yearWidth + 12 + secondsWidth);
    }
    throw notADate(yearEnd - yearWidth, yearWidth + 12 + secondsWidth);
  }

  private DamagedRecordException notADate(int from, int width) {
    return new DamagedRecordException("'" + text(from, width) + "' is not a date and time");
  }

  /** Reads a name such as G07. A blank letter is GPS. Null for a system that is not monitored. */
  @Nullable Satellite satellite(int from) throws DamagedRecordException {
    char letter = at(from) == ' ' ? 'G' : at(from);
    if (letter < 'A' || letter > 'Z' || !isDigit(from + 2)) {
      throw new DamagedRecordException("'" + text(from, 3) + "' is not a satellite");
    }
    return monitored(letter, integer(from + 1, 2));
  }

  /** Null for a system that is not monitored, or a number that no satellite has. */
  static @Nullable Satellite monitored(char letter, int number) {
    Constellation constellation = Constellation.ofLetter(letter);
    return constellation != null && Satellite.isValidNumber(number)
        ? Satellite.of(constellation, number)
        : null;
  }

  DamagedRecordException notANumber(int from, int width) {
    return new DamagedRecordException(
        Text.format(
            "'%s' in columns %d to %d is not a valid number",
            text(from, Math.min(width, 40)), from + 1, from + width));
  }
}
