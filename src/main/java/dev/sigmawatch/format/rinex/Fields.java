package dev.sigmawatch.format.rinex;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/** The fields that observation and navigation records have in common. */
final class Fields {
  private Fields() {}

  /**
   * Reads the year, then month, day, hour and minute in three columns each, then the seconds.
   *
   * @param yearEnd the column after the year
   * @param yearWidth 2 or 4
   */
  static LocalDateTime calendar(Columns line, int yearEnd, int yearWidth, int secondsWidth)
      throws DamagedRecordException {
    int year = line.integer(yearEnd - yearWidth, yearWidth);
    if (yearWidth == 2) {
      year += year < 80 ? 2000 : 1900;
    }
    double seconds = line.number(yearEnd + 12, secondsWidth);
    try {
      // Some writers round 59.9999999 up to 60.
      if (year >= 1980 && year < 2200 && seconds >= 0 && seconds < 61) {
        return LocalDateTime.of(
                year,
                line.integer(yearEnd, 3),
                line.integer(yearEnd + 3, 3),
                line.integer(yearEnd + 6, 3),
                line.integer(yearEnd + 9, 3))
            .plusNanos(Math.round(seconds * 1e9));
      }
    } catch (DateTimeException e) {
      throw notADate(line, yearEnd - yearWidth, yearWidth + 12 + secondsWidth);
    }
    throw notADate(line, yearEnd - yearWidth, yearWidth + 12 + secondsWidth);
  }

  private static DamagedRecordException notADate(Columns line, int from, int width) {
    return new DamagedRecordException("'" + line.text(from, width) + "' is not a date and time");
  }

  /** Reads a name such as G07. A blank letter is GPS. Null for a system that is not monitored. */
  static @Nullable Satellite satellite(Columns line, int from) throws DamagedRecordException {
    char letter = line.at(from) == ' ' ? 'G' : line.at(from);
    if (letter < 'A' || letter > 'Z' || !line.isDigit(from + 2)) {
      throw new DamagedRecordException("'" + line.text(from, 3) + "' is not a satellite");
    }
    return satellite(letter, line.integer(from + 1, 2));
  }

  static @Nullable Satellite satellite(char letter, int number) {
    Constellation constellation = Constellation.ofLetter(letter);
    return constellation != null && Satellite.isValidNumber(number)
        ? Satellite.of(constellation, number)
        : null;
  }
}
