package dev.sigmawatch.format.rinex;

import dev.sigmawatch.format.DeclaredAccuracy;
import dev.sigmawatch.format.KeplerTerms;
import dev.sigmawatch.format.OrbitTerm;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.rinex.RinexReader.Records;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.KeplerOrbit;
import dev.sigmawatch.orbit.SignalStatus;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.Map;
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

  /** The fields of a record in file order. Null for one that is no term, or not used. */
  private static final @Nullable OrbitTerm[][] KEPLER_TERMS = {
    {null, OrbitTerm.AF0, OrbitTerm.AF1, OrbitTerm.AF2},
    {OrbitTerm.ISSUE, OrbitTerm.CRS, OrbitTerm.DELTA_N, OrbitTerm.M0},
    {OrbitTerm.CUC, OrbitTerm.ECCENTRICITY, OrbitTerm.CUS, OrbitTerm.SQRT_A},
    {OrbitTerm.TOE, OrbitTerm.CIC, OrbitTerm.OMEGA0, OrbitTerm.CIS},
    {OrbitTerm.I0, OrbitTerm.CRC, OrbitTerm.PERIGEE, OrbitTerm.OMEGA_DOT},
    {OrbitTerm.IDOT},
    {null, OrbitTerm.HEALTH, OrbitTerm.FIRST_DELAY, OrbitTerm.SECOND_DELAY}
  };

  private static final int GALILEO_SOURCES_FIELD = 5 * FIELDS_PER_LINE + 1;
  private static final int ACCURACY_FIELD = 6 * FIELDS_PER_LINE;

  /** The fields of a GLONASS record; lengths are in kilometres. */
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

  /** The message that the last version 4 heading named. */
  private String message = "";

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
      message = line.text(10, 4);
      boolean gpsCnav = message.equals("CNAV") && line.at(6) == 'G';
      skipping = !line.text(2, 3).equals("EPH") || !(MESSAGES.contains(message) || gpsCnav);
      return;
    }
    // Lines that continue an unused record, or go beyond the used part of one.
    if (skipping || !canResumeAt(line)) {
      return;
    }
    boolean lettered = !type.isVersion2() || Character.isLetter(line.at(0));
    Satellite satellite = lettered ? line.satellite(0) : version2Satellite(line);
    if (satellite == null) {
      return;
    }
    int indent = lettered ? 4 : 3;
    // RTKLIB gives Galileo and BeiDou records of version 2 the four-digit year of version 3.
    boolean shortYear = type.isVersion2() && !line.isDigit(indent + 2);
    LocalDateTime tag = shortYear ? line.calendar(indent + 2, 2, 5) : line.calendar(8, 4, 3);
    boolean glonass = satellite.constellation() == Constellation.GLONASS;
    readFields(indent, glonass ? GLONASS_LINES : KEPLER_LINES);
    Ephemeris ephemeris = glonass ? glonass(satellite, tag) : kepler(satellite, tag);
    if (ephemeris instanceof GlonassEphemeris state && isFlaggedInFifthLine(indent)) {
      ephemeris = state.unhealthy();
    }
    // Merged files hold records of zeros for satellites that sent nothing.
    if (ephemeris != null) {
      listener.accept(new EphemerisMessage(ephemeris));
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
    return Columns.monitored(system, line.integer(0, 2));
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
  private double get(Glonass field) {
    return fields[field.ordinal()];
  }

  private @Nullable Ephemeris kepler(Satellite satellite, LocalDateTime tag) {
    Constellation system = satellite.constellation();
    boolean fnav = system == Constellation.GALILEO && isFnav();
    Map<OrbitTerm, Double> values = new EnumMap<>(OrbitTerm.class);
    for (int row = 0; row < KEPLER_TERMS.length; row++) {
      for (int place = 0; place < KEPLER_TERMS[row].length; place++) {
        OrbitTerm term = KEPLER_TERMS[row][place];
        if (term != null) {
          values.put(term, fields[row * FIELDS_PER_LINE + place]);
        }
      }
    }
    if (fnav || system == Constellation.GPS || system == Constellation.QZSS) {
      values.remove(OrbitTerm.SECOND_DELAY); // zero, or the IODC
    }
    if (DeclaredAccuracy.isPoorInRinex(system, fields[ACCURACY_FIELD])) {
      values.put(OrbitTerm.ACCURACY, (double) DeclaredAccuracy.noPredictionIndex(system));
    }
    // CNAV has the health bits of three carriers in place of the health word.
    boolean cnav = message.equals("CNAV");
    Double cnavHealth = cnav ? values.remove(OrbitTerm.HEALTH) : null;
    KeplerTerms terms = new KeplerTerms(values);
    double eccentricity = terms.get(OrbitTerm.ECCENTRICITY);
    if (terms.get(OrbitTerm.SQRT_A) <= 0 || eccentricity < 0 || eccentricity >= 1) {
      return null;
    }
    int lagSeconds = system == Constellation.BEIDOU ? KeplerOrbit.BEIDOU_LAG_SECONDS : 0;
    // Writers disagree on the week field near the end of a week, so the week is taken from toc.
    GpsTime toc = GpsTime.ofCalendar(tag);
    GpsTime toe = cnav ? toc : toc.nearestWithSecondsOfWeek(terms.get(OrbitTerm.TOE));
    KeplerEphemeris orbit =
        terms.toEphemeris(
            satellite,
            toe.plusSeconds(lagSeconds),
            toc.plusSeconds(lagSeconds),
            fnav ? SignalStatus.MessageKind.FNAV : SignalStatus.MessageKind.MAIN);
    return cnavHealth == null
        ? orbit
        : orbit.withSignals(SignalStatus.ofCnav(cnavHealth.intValue(), false));
  }

  /**
   * The lowest bits of the data sources are E1, E5a and E5b. Bit 8 says that the clock is E5a's.
   */
  private boolean isFnav() {
    int sources = (int) fields[GALILEO_SOURCES_FIELD];
    return message.equals("FNAV") || ((sources & 0b101) == 0 && (sources & 0x102) != 0);
  }

  /** Reads the fifth line that GLONASS has had since 3.05, if it is there, for FT and Cn. */
  private boolean isFlaggedInFifthLine(int indent) throws IOException, DamagedRecordException {
    if (type.hundredths() < 305 || !lines.next()) {
      return false;
    }
    if (canResumeAt(lines.line()) || Label.startsFile(lines.line())) {
      lines.hold();
      return false;
    }
    // From the highest bit: ln, which is ignored; Cn is given; Cn, which is set when all is well.
    double flags = lines.line().number(indent + 3 * FIELD_WIDTH, FIELD_WIDTH);
    double accuracy = lines.line().number(indent + 2 * FIELD_WIDTH, FIELD_WIDTH);
    return flags == 0b010
        || flags == 0b110
        || DeclaredAccuracy.isPoorIndex(Constellation.GLONASS, accuracy);
  }

  private @Nullable Ephemeris glonass(Satellite satellite, LocalDateTime tag) {
    // Some writers give a negative channel as an unsigned byte.
    int channel = (byte) (int) get(Glonass.CHANNEL);
    Ecef position = new Ecef(meters(Glonass.X), meters(Glonass.Y), meters(Glonass.Z));
    if (channel < -7 || channel > 6 || position.radiusMeters() == 0) {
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
