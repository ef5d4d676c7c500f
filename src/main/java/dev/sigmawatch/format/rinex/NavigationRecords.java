package dev.sigmawatch.format.rinex;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ephemerides of a navigation file. A record is a grid of four fields a line, whose first field
 * is the satellite and time. Version 4 puts a line such as {@code > EPH G01 LNAV} before each.
 */
final class NavigationRecords implements Records {
  /** The version 4 messages whose records are laid out as in version 3. */
  private static final Set<String> MESSAGES = Set.of("LNAV", "INAV", "FNAV", "D1", "D2", "FDMA");

  private static final int FIELD_WIDTH = 19;
  private static final int FIELDS_PER_LINE = 4;
  private static final int KEPLER_LINES = 8;
  private static final int GLONASS_LINES = 4;

  /** The fields of a record in file order, as far as they are used. */
  private enum Kepler {
    TIME,
    AF0,
    AF1,
    AF2,
    ISSUE,
    CRS,
    DELTA_N,
    M0,
    CUC,
    ECCENTRICITY,
    CUS,
    SQRT_A,
    TOE,
    CIC,
    OMEGA0,
    CIS,
    I0,
    CRC,
    PERIGEE,
    OMEGA_DOT,
    IDOT,
    CODES,
    WEEK,
    L2P_FLAG,
    ACCURACY,
    HEALTH
  }

  /** Likewise; lengths are in kilometres. */
  private enum Glonass {
    TIME,
    MINUS_TAU,
    GAMMA,
    FRAME_TIME,
    X,
    VX,
    AX,
    HEALTH,
    Y,
    VY,
    AY,
    CHANNEL,
    Z,
    VZ,
    AZ
  }

  private final RinexType type;
  private final Lines lines;
  private final ReceiverListener listener;
  private final double[] fields = new double[KEPLER_LINES * FIELDS_PER_LINE];

  /** Whether the lines at hand belong to a version 4 record of a kind that is not used. */
  private boolean skipping;

  NavigationRecords(RinexType type, Lines lines, ReceiverListener listener) {
    this.type = type;
    this.lines = lines;
    this.listener = listener;
  }

  @Override
  public boolean canResumeAt(Columns line) {
    return !line.isBlank(0, 2);
  }

  @Override
  public void read() throws IOException, DamagedRecordException {
    Columns line = lines.line();
    if (line.at(0) == '>') {
      skipping = !line.text(2, 3).equals("EPH") || !MESSAGES.contains(line.text(10, 4));
      return;
    }
    // Lines that continue an unused record, and the fifth line that GLONASS has had since 3.05.
    if (skipping || !canResumeAt(line)) {
      return;
    }
    boolean lettered = !type.isVersion2() || Character.isLetter(line.at(0));
    Satellite satellite = lettered ? Fields.satellite(line, 0) : version2Satellite(line);
    if (satellite == null) {
      return;
    }
    int indent = lettered ? 4 : 3;
    // RTKLIB gives Galileo and BeiDou records of version 2 the four-digit year of version 3.
    boolean shortYear = type.isVersion2() && !line.isDigit(indent + 2);
    LocalDateTime tag =
        shortYear ? Fields.calendar(line, indent + 2, 2, 5) : Fields.calendar(line, 8, 4, 3);
    boolean glonass = satellite.constellation() == Constellation.GLONASS;
    readFields(indent, glonass ? GLONASS_LINES : KEPLER_LINES);
    Ephemeris ephemeris = glonass ? glonass(satellite, tag) : kepler(satellite, tag);
    // Merged files hold records of zeros for satellites that sent nothing.
    if (ephemeris != null) {
      listener.onEphemeris(ephemeris);
    }
  }

  private @Nullable Satellite version2Satellite(Columns line) throws DamagedRecordException {
    char system =
        switch (type.letter()) {
          case 'N' -> "RECJ".indexOf(type.system()) >= 0 ? type.system() : 'G';
          case 'G' -> 'R';
          case 'L' -> 'E';
          default -> type.letter();
        };
    return Fields.satellite(system, line.integer(0, 2));
  }

  private void readFields(int indent, int lineCount) throws IOException, DamagedRecordException {
    Columns line = lines.line();
    for (int row = 0; row < lineCount; row++) {
      if (row > 0 && canResumeAt(RinexReader.continuation(lines))) {
        throw RinexReader.interrupted(lines);
      }
      boolean wholeFields = line.length() > indent && (line.length() - indent) % FIELD_WIDTH == 0;
      if (lines.isUnterminated() && !wholeFields) {
        throw RinexReader.truncated(lines);
      }
      for (int place = row == 0 ? 1 : 0; place < FIELDS_PER_LINE; place++) {
        fields[row * FIELDS_PER_LINE + place] =
            line.number(indent + place * FIELD_WIDTH, FIELD_WIDTH);
      }
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private double get(Enum<?> field) {
    return fields[field.ordinal()];
  }

  private @Nullable Ephemeris kepler(Satellite satellite, LocalDateTime tag) {
    if (get(Kepler.SQRT_A) <= 0 || get(Kepler.ECCENTRICITY) < 0 || get(Kepler.ECCENTRICITY) >= 1) {
      return null;
    }
    int lagSeconds =
        satellite.constellation() == Constellation.BEIDOU
            ? ObservationHeader.BEIDOU_LAG_SECONDS
            : 0;
    // Writers disagree on the week field near the end of a week, but the clock's date is sound.
    GpsTime clockTime = GpsTime.ofCalendar(tag);
    return new KeplerEphemeris(
        satellite,
        clockTime.nearestWithSecondsOfWeek(get(Kepler.TOE)).plusSeconds(lagSeconds),
        (int) get(Kepler.ISSUE),
        (int) get(Kepler.HEALTH),
        new KeplerEphemeris.Elements(
            get(Kepler.SQRT_A),
            get(Kepler.ECCENTRICITY),
            get(Kepler.M0),
            get(Kepler.DELTA_N),
            get(Kepler.OMEGA0),
            get(Kepler.OMEGA_DOT),
            get(Kepler.I0),
            get(Kepler.IDOT),
            get(Kepler.PERIGEE)),
        new KeplerEphemeris.Harmonics(
            get(Kepler.CUC),
            get(Kepler.CUS),
            get(Kepler.CRC),
            get(Kepler.CRS),
            get(Kepler.CIC),
            get(Kepler.CIS)),
        new KeplerEphemeris.Clock(
            clockTime.plusSeconds(lagSeconds), get(Kepler.AF0), get(Kepler.AF1), get(Kepler.AF2)));
  }

  private @Nullable Ephemeris glonass(Satellite satellite, LocalDateTime tag) {
    // Some writers give a negative channel as an unsigned byte.
    int channel = (byte) (int) get(Glonass.CHANNEL);
    Ecef position = new Ecef(meters(Glonass.X), meters(Glonass.Y), meters(Glonass.Z));
    if (channel < -7 || channel > 6 || position.distanceMeters(new Ecef(0, 0, 0)) == 0) {
      return null;
    }
    return new GlonassEphemeris(
        satellite,
        GpsTime.ofUtc(tag.toInstant(ZoneOffset.UTC)),
        channel,
        (int) get(Glonass.HEALTH),
        position,
        new GlonassEphemeris.Rate(meters(Glonass.VX), meters(Glonass.VY), meters(Glonass.VZ)),
        new GlonassEphemeris.Rate(meters(Glonass.AX), meters(Glonass.AY), meters(Glonass.AZ)),
        get(Glonass.MINUS_TAU),
        get(Glonass.GAMMA));
  }

  private double meters(Glonass field) {
    return get(field) * 1000;
  }
}
