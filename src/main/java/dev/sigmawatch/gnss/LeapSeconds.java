package dev.sigmawatch.gnss;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/** GPS time minus UTC, in seconds. */
public final class LeapSeconds {
  /** The months, as yyyymm, at whose start the difference grew by one second. */
  private static final int[] MONTHS = {
    198107, 198207, 198307, 198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601, 199707,
    199901, 200601, 200901, 201207, 201507, 201701
  };

  /** The difference since the last leap second known to this release. */
  public static final int LATEST = MONTHS.length;

  private LeapSeconds() {}

  public static int at(Instant utc) {
    LocalDate date = LocalDate.ofInstant(utc, ZoneOffset.UTC);
    int month = date.getYear() * 100 + date.getMonthValue();
    int count = LATEST;
    while (count > 0 && month < MONTHS[count - 1]) {
      count--;
    }
    return count;
  }

  /** {@link #LATEST} for an undated time. */
  public static int at(GpsTime time) {
    if (!time.isDated()) {
      return LATEST;
    }
    Instant ahead = time.toCalendar().toInstant(ZoneOffset.UTC);
    return at(ahead.minusSeconds(at(ahead)));
  }
}
