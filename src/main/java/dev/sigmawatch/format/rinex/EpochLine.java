package dev.sigmawatch.format.rinex;

import java.time.LocalDateTime;

/**
 * The columns of the line that starts an epoch.
 *
 * <pre>
 *  24  1 10  0  0  0.0000000  0 27E03G23...            version 2
 * &gt; 2024  5  3  0  0  0.0000000  0 36      G27G18...   version 3 and 4; satellites in Hatanaka only
 * </pre>
 */
enum EpochLine {
  VERSION_2(3, 2, 32),
  VERSION_3(6, 4, 41);

  /** The flag of an epoch after a power failure. */
  static final int POWER_FAILURE = 1;

  /** The flag of an event that puts the antenna on a new site. */
  static final int NEW_SITE = 3;

  /** The flag of records that look like observations but list repaired slips. */
  static final int SLIP_RECORDS = 6;

  private static final int SECONDS_WIDTH = 11;

  private final int yearEnd;
  private final int yearWidth;
  private final int satellitesColumn;

  EpochLine(int yearEnd, int yearWidth, int satellitesColumn) {
    this.yearEnd = yearEnd;
    this.yearWidth = yearWidth;
    this.satellitesColumn = satellitesColumn;
  }

  static EpochLine of(RinexType type) {
    return type.isVersion2() ? VERSION_2 : VERSION_3;
  }

  int satellitesColumn() {
    return satellitesColumn;
  }

  private int flagColumn() {
    return yearEnd + 12 + SECONDS_WIDTH + 2;
  }

  /** Version 2 has no marker, so its lines are told from observations by their blanks. */
  boolean matches(Columns line) {
    int flag = flagColumn();
    if (this == VERSION_3) {
      return line.at(0) == '>';
    }
    boolean dated = line.isDigit(2) && line.at(3) == ' ' && line.isPoint(18);
    boolean event = line.isBlank(1, flag - 1) && line.at(flag) >= '2' && line.at(flag) <= '5';
    return line.isBlank(flag - 2, 2) && (dated || (event && line.length() <= flag + 4));
  }

  int flag(Columns line) throws DamagedRecordException {
    if (!matches(line)) {
      throw new DamagedRecordException("an epoch should start here");
    }
    if (line.isBlank(flagColumn() + 1, countWidth())) {
      throw new DamagedRecordException("the epoch lacks its count of satellites");
    }
    // The flag may stand one column early, if the seconds have one digit too few.
    return line.integer(flagColumn() - 1, 2);
  }

  /** The number of satellites, or of the lines that follow an event. */
  int count(Columns line) throws DamagedRecordException {
    return Math.max(0, line.integer(flagColumn() + 1, countWidth()));
  }

  /** In version 3 the count is followed by blanks, and some writers shift it into them. */
  private int countWidth() {
    return this == VERSION_2 ? 3 : 6;
  }

  LocalDateTime tag(Columns line) throws DamagedRecordException {
    return line.calendar(yearEnd, yearWidth, SECONDS_WIDTH);
  }
}
