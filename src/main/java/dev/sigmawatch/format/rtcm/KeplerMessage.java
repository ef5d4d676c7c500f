package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.KeplerEphemeris;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The five ephemeris messages with Keplerian elements, each a table that serves both ways. */
final class KeplerMessage {
  private enum Term {
    NUMBER,
    WEEK,
    ISSUE,
    HEALTH,
    TOC,
    AF0,
    AF1,
    AF2,
    TOE,
    SQRT_A,
    E,
    M0,
    DELTA_N,
    OMEGA0,
    OMEGA_DOT,
    I0,
    IDOT,
    OMEGA,
    CUC,
    CUS,
    CRC,
    CRS,
    CIC,
    CIS,
    UNUSED
  }

  private record Field(Term term, int bits, boolean signed, double unit) {}

  /** The value of π with which the interface specifications turn semicircles into radians. */
  private static final double SEMICIRCLE = 3.1415926535898;

  /** The bits of a RINEX health word that Galileo's F/NAV message carries. */
  private static final int E5A_HEALTH = 0b111_000;

  private static final KeplerMessage GPS =
      new KeplerMessage(1019, Constellation.GPS, 0)
          .count(Term.NUMBER, 6, 1)
          .count(Term.WEEK, 10, 1)
          .unused(6)
          .signed(Term.IDOT, 14, 0x1p-43 * SEMICIRCLE)
          .count(Term.ISSUE, 8, 1)
          .gpsClock()
          .unused(2)
          .count(Term.ISSUE, 8, 1) // the low bits of IODC repeat IODE
          .orbit(16, 0x1p-5, 0x1p-29, 16, 16)
          .unused(8)
          .count(Term.HEALTH, 6, 1)
          .unused(2);

  private static final KeplerMessage BEIDOU =
      new KeplerMessage(1042, Constellation.BEIDOU, 1356)
          .count(Term.NUMBER, 6, 1)
          .count(Term.WEEK, 13, 1)
          .unused(4)
          .signed(Term.IDOT, 14, 0x1p-43 * SEMICIRCLE)
          .count(Term.ISSUE, 5, 1)
          .count(Term.TOC, 17, 8)
          .signed(Term.AF2, 11, 0x1p-66)
          .signed(Term.AF1, 22, 0x1p-50)
          .signed(Term.AF0, 24, 0x1p-33)
          .unused(5)
          .orbit(18, 0x1p-6, 0x1p-31, 17, 8)
          .unused(20)
          .count(Term.HEALTH, 1, 1);

  private static final KeplerMessage QZSS =
      new KeplerMessage(1044, Constellation.QZSS, 0)
          .count(Term.NUMBER, 4, 1)
          .gpsClock()
          .count(Term.ISSUE, 8, 1)
          .orbit(16, 0x1p-5, 0x1p-29, 16, 16)
          .signed(Term.IDOT, 14, 0x1p-43 * SEMICIRCLE)
          .unused(2)
          .count(Term.WEEK, 10, 1)
          .unused(4)
          .count(Term.HEALTH, 6, 1)
          .unused(10)
          .count(Term.ISSUE, 8, 1) // the low bits of IODC repeat IODE
          .unused(1);

  private static final KeplerMessage GALILEO_FNAV =
      galileo(1045).count(Term.HEALTH, 3, 1 << 3).unused(7);

  private static final KeplerMessage GALILEO_INAV =
      galileo(1046).unused(10).count(Term.HEALTH, 3, 1 << 6).count(Term.HEALTH, 3, 1);

  private final int type;
  private final Constellation constellation;

  /** The GPS week in which this system's week 0 starts. */
  private final int firstWeek;

  private final List<Field> fields = new ArrayList<>();
  private int totalBits;

  private KeplerMessage(int type, Constellation constellation, int firstWeek) {
    this.type = type;
    this.constellation = constellation;
    this.firstWeek = firstWeek;
  }

  static @Nullable KeplerMessage ofType(int type) {
    return switch (type) {
      case 1019 -> GPS;
      case 1042 -> BEIDOU;
      case 1044 -> QZSS;
      case 1045 -> GALILEO_FNAV;
      case 1046 -> GALILEO_INAV;
      default -> null;
    };
  }

  /** The message that can carry this ephemeris with its health word. */
  static KeplerMessage carrying(KeplerEphemeris ephemeris) {
    return switch (ephemeris.satellite().constellation()) {
      case BEIDOU -> BEIDOU;
      case QZSS -> QZSS;
      case GALILEO -> (ephemeris.health() & E5A_HEALTH) != 0 ? GALILEO_FNAV : GALILEO_INAV;
      default -> GPS;
    };
  }

  /**
   * Reads what follows the message number. The times lie in the week that the message names, which
   * for GPS and QZSS counts modulo 1024. Null if the message is short or describes no orbit.
   */
  @Nullable KeplerEphemeris read(Bits.Reader in) {
    if (in.remaining() < totalBits) {
      return null;
    }
    Terms terms = new Terms();
    for (Field field : fields) {
      long raw = field.signed ? in.signedLong(field.bits) : in.unsignedLong(field.bits);
      // Galileo's health word comes in parts.
      double earlier = field.term == Term.HEALTH ? terms.get(Term.HEALTH) : 0;
      if (field.term != Term.ISSUE || !terms.has(Term.ISSUE)) {
        terms.put(field.term, earlier + raw * field.unit);
      }
    }
    int number = (int) terms.get(Term.NUMBER);
    boolean plausible =
        Satellite.isValidNumber(number)
            && terms.get(Term.SQRT_A) > 4000 // medium orbits start at 5,150
            && terms.get(Term.TOE) < GpsTime.SECONDS_PER_WEEK
            && terms.get(Term.TOC) < GpsTime.SECONDS_PER_WEEK;
    return plausible ? ephemeris(Satellite.of(constellation, number), terms) : null;
  }

  private KeplerEphemeris ephemeris(Satellite satellite, Terms t) {
    GpsTime toe = GpsTime.of(firstWeek + (int) t.get(Term.WEEK), t.get(Term.TOE) + lagSeconds());
    GpsTime toc = toe.nearestWithSecondsOfWeek(t.get(Term.TOC) + lagSeconds());
    return new KeplerEphemeris(
        satellite,
        toe,
        (int) t.get(Term.ISSUE),
        (int) t.get(Term.HEALTH),
        new KeplerEphemeris.Elements(
            t.get(Term.SQRT_A),
            t.get(Term.E),
            t.get(Term.M0),
            t.get(Term.DELTA_N),
            t.get(Term.OMEGA0),
            t.get(Term.OMEGA_DOT),
            t.get(Term.I0),
            t.get(Term.IDOT),
            t.get(Term.OMEGA)),
        new KeplerEphemeris.Harmonics(
            t.get(Term.CUC),
            t.get(Term.CUS),
            t.get(Term.CRC),
            t.get(Term.CRS),
            t.get(Term.CIC),
            t.get(Term.CIS)),
        new KeplerEphemeris.Clock(toc, t.get(Term.AF0), t.get(Term.AF1), t.get(Term.AF2)));
  }

  /** The whole payload. As in the broadcast, the week is that of {@code sent}, not that of toe. */
  byte[] write(KeplerEphemeris ephemeris, GpsTime sent) {
    Bits.Writer out = new Bits.Writer().put(12, type);
    for (Field field : fields) {
      double units = value(field.term, ephemeris, sent) / field.unit;
      out.put(field.bits, field.term == Term.HEALTH ? (long) units : Math.round(units));
    }
    return out.toBytes();
  }

  private double value(Term term, KeplerEphemeris ephemeris, GpsTime sent) {
    KeplerEphemeris.Elements elements = ephemeris.elements();
    KeplerEphemeris.Harmonics harmonics = ephemeris.harmonics();
    KeplerEphemeris.Clock clock = ephemeris.clock();
    return switch (term) {
      case NUMBER -> ephemeris.satellite().number();
      case WEEK -> sent.plusSeconds(-lagSeconds()).week() - firstWeek;
      case ISSUE -> ephemeris.issue();
      case HEALTH -> ephemeris.health();
      case TOC -> clock.referenceTime().plusSeconds(-lagSeconds()).secondsOfWeek();
      case AF0 -> clock.biasSeconds();
      case AF1 -> clock.drift();
      case AF2 -> clock.driftRatePerSecond();
      case TOE -> ephemeris.referenceTime().plusSeconds(-lagSeconds()).secondsOfWeek();
      case SQRT_A -> elements.sqrtSemiMajorAxis();
      case E -> elements.eccentricity();
      case M0 -> elements.meanAnomalyRad();
      case DELTA_N -> elements.meanMotionCorrectionRadPerSecond();
      case OMEGA0 -> elements.ascendingNodeRad();
      case OMEGA_DOT -> elements.ascendingNodeRateRadPerSecond();
      case I0 -> elements.inclinationRad();
      case IDOT -> elements.inclinationRateRadPerSecond();
      case OMEGA -> elements.perigeeRad();
      case CUC -> harmonics.cucRad();
      case CUS -> harmonics.cusRad();
      case CRC -> harmonics.crcMeters();
      case CRS -> harmonics.crsMeters();
      case CIC -> harmonics.cicRad();
      case CIS -> harmonics.cisRad();
      case UNUSED -> 0;
    };
  }

  private double lagSeconds() {
    return constellation == Constellation.BEIDOU ? TimeTags.BEIDOU_LAG_MILLIS / 1000.0 : 0;
  }

  private static KeplerMessage galileo(int type) {
    return new KeplerMessage(type, Constellation.GALILEO, 1024)
        .count(Term.NUMBER, 6, 1)
        .count(Term.WEEK, 12, 1)
        .count(Term.ISSUE, 10, 1)
        .unused(8)
        .signed(Term.IDOT, 14, 0x1p-43 * SEMICIRCLE)
        .count(Term.TOC, 14, 60)
        .signed(Term.AF2, 6, 0x1p-59)
        .signed(Term.AF1, 21, 0x1p-46)
        .signed(Term.AF0, 31, 0x1p-34)
        .orbit(16, 0x1p-5, 0x1p-29, 14, 60)
        .unused(10);
  }

  private KeplerMessage gpsClock() {
    return count(Term.TOC, 16, 16)
        .signed(Term.AF2, 8, 0x1p-55)
        .signed(Term.AF1, 16, 0x1p-43)
        .signed(Term.AF0, 22, 0x1p-31);
  }

  /** The run of fields that all five share, up to the sizes of the harmonics and of toe. */
  private KeplerMessage orbit(
      int harmonicBits, double unitMeters, double unitRad, int toeBits, double toeUnitSeconds) {
    return signed(Term.CRS, harmonicBits, unitMeters)
        .signed(Term.DELTA_N, 16, 0x1p-43 * SEMICIRCLE)
        .signed(Term.M0, 32, 0x1p-31 * SEMICIRCLE)
        .signed(Term.CUC, harmonicBits, unitRad)
        .count(Term.E, 32, 0x1p-33)
        .signed(Term.CUS, harmonicBits, unitRad)
        .count(Term.SQRT_A, 32, 0x1p-19)
        .count(Term.TOE, toeBits, toeUnitSeconds)
        .signed(Term.CIC, harmonicBits, unitRad)
        .signed(Term.OMEGA0, 32, 0x1p-31 * SEMICIRCLE)
        .signed(Term.CIS, harmonicBits, unitRad)
        .signed(Term.I0, 32, 0x1p-31 * SEMICIRCLE)
        .signed(Term.CRC, harmonicBits, unitMeters)
        .signed(Term.OMEGA, 32, 0x1p-31 * SEMICIRCLE)
        .signed(Term.OMEGA_DOT, 24, 0x1p-43 * SEMICIRCLE);
  }

  private KeplerMessage count(Term term, int bits, double unit) {
    return add(new Field(term, bits, false, unit));
  }

  private KeplerMessage signed(Term term, int bits, double unit) {
    return add(new Field(term, bits, true, unit));
  }

  /** Accuracy, group delays and flags, none of which bears on a look angle. */
  private KeplerMessage unused(int bits) {
    return count(Term.UNUSED, bits, 1);
  }

  private KeplerMessage add(Field field) {
    fields.add(field);
    totalBits += field.bits;
    return this;
  }

  /** The values read so far. */
  private static final class Terms {
    private final Map<Term, Double> values = new EnumMap<>(Term.class);

    boolean has(Term term) {
      return values.containsKey(term);
    }

    double get(Term term) {
      return values.getOrDefault(term, 0.0);
    }

    void put(Term term, double value) {
      values.put(term, value);
    }
  }
}
