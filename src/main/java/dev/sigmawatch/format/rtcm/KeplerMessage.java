package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.KeplerTerms;
import dev.sigmawatch.format.OrbitTerm;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.KeplerOrbit;
import dev.sigmawatch.orbit.SignalStatus;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The five ephemeris messages with Keplerian elements. Each is a field table used for both reading
 * and writing.
 */
final class KeplerMessage {
  private record Field(@Nullable OrbitTerm term, int bits, boolean signed, double unit) {}

  /** The value of π with which the interface specifications turn semicircles into radians. */
  private static final double SEMICIRCLE = 3.1415926535898;

  private static final KeplerMessage GPS =
      new KeplerMessage(1019, Constellation.GPS, 0)
          .unsigned(OrbitTerm.SATELLITE, 6, 1)
          .unsigned(OrbitTerm.WEEK, 10, 1)
          .unsigned(OrbitTerm.ACCURACY, 4, 1)
          .unused(2)
          .signed(OrbitTerm.IDOT, 14, 0x1p-43 * SEMICIRCLE)
          .unsigned(OrbitTerm.ISSUE, 8, 1)
          .gpsClock()
          .unused(2)
          .unsigned(OrbitTerm.ISSUE, 8, 1) // the low bits of IODC repeat IODE
          .orbit(16, 0x1p-5, 0x1p-29, 16, 16)
          .signed(OrbitTerm.FIRST_DELAY, 8, 0x1p-31)
          .unsigned(OrbitTerm.HEALTH, 6, 1)
          .unused(2);

  private static final KeplerMessage BEIDOU =
      new KeplerMessage(1042, Constellation.BEIDOU, 1356)
          .unsigned(OrbitTerm.SATELLITE, 6, 1)
          .unsigned(OrbitTerm.WEEK, 13, 1)
          .unsigned(OrbitTerm.ACCURACY, 4, 1)
          .signed(OrbitTerm.IDOT, 14, 0x1p-43 * SEMICIRCLE)
          .unsigned(OrbitTerm.ISSUE, 5, 1)
          .unsigned(OrbitTerm.TOC, 17, 8)
          .signed(OrbitTerm.AF2, 11, 0x1p-66)
          .signed(OrbitTerm.AF1, 22, 0x1p-50)
          .signed(OrbitTerm.AF0, 24, 0x1p-33)
          .unused(5)
          .orbit(18, 0x1p-6, 0x1p-31, 17, 8)
          .signed(OrbitTerm.FIRST_DELAY, 10, 1e-10)
          .signed(OrbitTerm.SECOND_DELAY, 10, 1e-10)
          .unsigned(OrbitTerm.HEALTH, 1, 1);

  private static final KeplerMessage QZSS =
      new KeplerMessage(1044, Constellation.QZSS, 0)
          .unsigned(OrbitTerm.SATELLITE, 4, 1)
          .gpsClock()
          .unsigned(OrbitTerm.ISSUE, 8, 1)
          .orbit(16, 0x1p-5, 0x1p-29, 16, 16)
          .signed(OrbitTerm.IDOT, 14, 0x1p-43 * SEMICIRCLE)
          .unused(2)
          .unsigned(OrbitTerm.WEEK, 10, 1)
          .unsigned(OrbitTerm.ACCURACY, 4, 1)
          .unsigned(OrbitTerm.HEALTH, 6, 1)
          .signed(OrbitTerm.FIRST_DELAY, 8, 0x1p-31)
          .unused(2)
          .unsigned(OrbitTerm.ISSUE, 8, 1) // the low bits of IODC repeat IODE
          .unused(1);

  private static final KeplerMessage GALILEO_FNAV =
      galileo(1045).unsigned(OrbitTerm.HEALTH, 3, 1 << 3).unused(7);

  private static final KeplerMessage GALILEO_INAV =
      galileo(1046)
          .signed(OrbitTerm.SECOND_DELAY, 10, 0x1p-32)
          .unsigned(OrbitTerm.HEALTH, 3, 1 << 6)
          .unsigned(OrbitTerm.HEALTH, 3, 1);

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
      case GALILEO -> KeplerTerms.needsFnav(ephemeris) ? GALILEO_FNAV : GALILEO_INAV;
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
    Map<OrbitTerm, Double> values = new EnumMap<>(OrbitTerm.class);
    for (Field field : fields) {
      double value =
          field.unit * (field.signed ? in.signedLong(field.bits) : in.unsignedLong(field.bits));
      if (field.term == OrbitTerm.HEALTH) {
        values.merge(field.term, value, Double::sum); // Galileo's health word comes in parts
      } else if (field.term != null) {
        values.putIfAbsent(field.term, value);
      }
    }
    KeplerTerms terms = new KeplerTerms(values);
    int number = (int) terms.get(OrbitTerm.SATELLITE);
    boolean plausible =
        Satellite.isValidNumber(number)
            && terms.get(OrbitTerm.SQRT_A) > 4000 // medium orbits start at 5,150
            && terms.get(OrbitTerm.TOE) < GpsTime.SECONDS_PER_WEEK
            && terms.get(OrbitTerm.TOC) < GpsTime.SECONDS_PER_WEEK;
    if (!plausible) {
      return null;
    }
    GpsTime toe =
        GpsTime.of(
            firstWeek + (int) terms.get(OrbitTerm.WEEK), terms.get(OrbitTerm.TOE) + lagSeconds());
    return terms.toEphemeris(
        Satellite.of(constellation, number),
        toe,
        toe.nearestWithSecondsOfWeek(terms.get(OrbitTerm.TOC) + lagSeconds()),
        type == GALILEO_FNAV.type ? SignalStatus.MessageKind.FNAV : SignalStatus.MessageKind.MAIN);
  }

  /** The whole payload. As in the broadcast, the week is that of {@code sent}, not that of toe. */
  byte[] write(KeplerEphemeris ephemeris, GpsTime sent) {
    Map<OrbitTerm, Double> terms =
        KeplerTerms.of(ephemeris, sent.plusSeconds(-lagSeconds()).week() - firstWeek);
    Bits.Writer out = new Bits.Writer().put(12, type);
    for (Field field : fields) {
      double units = field.term == null ? 0 : terms.getOrDefault(field.term, 0.0) / field.unit;
      out.put(field.bits, field.term == OrbitTerm.HEALTH ? (long) units : Math.round(units));
    }
    return out.toBytes();
  }

  private double lagSeconds() {
    return constellation == Constellation.BEIDOU ? KeplerOrbit.BEIDOU_LAG_SECONDS : 0;
  }

  private static KeplerMessage galileo(int type) {
    return new KeplerMessage(type, Constellation.GALILEO, 1024)
        .unsigned(OrbitTerm.SATELLITE, 6, 1)
        .unsigned(OrbitTerm.WEEK, 12, 1)
        .unsigned(OrbitTerm.ISSUE, 10, 1)
        .unsigned(OrbitTerm.ACCURACY, 8, 1)
        .signed(OrbitTerm.IDOT, 14, 0x1p-43 * SEMICIRCLE)
        .unsigned(OrbitTerm.TOC, 14, 60)
        .signed(OrbitTerm.AF2, 6, 0x1p-59)
        .signed(OrbitTerm.AF1, 21, 0x1p-46)
        .signed(OrbitTerm.AF0, 31, 0x1p-34)
        .orbit(16, 0x1p-5, 0x1p-29, 14, 60)
        .signed(OrbitTerm.FIRST_DELAY, 10, 0x1p-32);
  }

  private KeplerMessage gpsClock() {
    return unsigned(OrbitTerm.TOC, 16, 16)
        .signed(OrbitTerm.AF2, 8, 0x1p-55)
        .signed(OrbitTerm.AF1, 16, 0x1p-43)
        .signed(OrbitTerm.AF0, 22, 0x1p-31);
  }

  /** The run of fields that all five share, up to the sizes of the harmonics and of toe. */
  private KeplerMessage orbit(
      int harmonicBits, double unitMeters, double unitRad, int toeBits, double toeUnitSeconds) {
    return signed(OrbitTerm.CRS, harmonicBits, unitMeters)
        .signed(OrbitTerm.DELTA_N, 16, 0x1p-43 * SEMICIRCLE)
        .signed(OrbitTerm.M0, 32, 0x1p-31 * SEMICIRCLE)
        .signed(OrbitTerm.CUC, harmonicBits, unitRad)
        .unsigned(OrbitTerm.ECCENTRICITY, 32, 0x1p-33)
        .signed(OrbitTerm.CUS, harmonicBits, unitRad)
        .unsigned(OrbitTerm.SQRT_A, 32, 0x1p-19)
        .unsigned(OrbitTerm.TOE, toeBits, toeUnitSeconds)
        .signed(OrbitTerm.CIC, harmonicBits, unitRad)
        .signed(OrbitTerm.OMEGA0, 32, 0x1p-31 * SEMICIRCLE)
        .signed(OrbitTerm.CIS, harmonicBits, unitRad)
        .signed(OrbitTerm.I0, 32, 0x1p-31 * SEMICIRCLE)
        .signed(OrbitTerm.CRC, harmonicBits, unitMeters)
        .signed(OrbitTerm.PERIGEE, 32, 0x1p-31 * SEMICIRCLE)
        .signed(OrbitTerm.OMEGA_DOT, 24, 0x1p-43 * SEMICIRCLE);
  }

  private KeplerMessage unsigned(OrbitTerm term, int bits, double unit) {
    return add(new Field(term, bits, false, unit));
  }

  private KeplerMessage signed(OrbitTerm term, int bits, double unit) {
    return add(new Field(term, bits, true, unit));
  }

  private KeplerMessage unused(int bits) {
    return add(new Field(null, bits, false, 1));
  }

  private KeplerMessage add(Field field) {
    fields.add(field);
    totalBits += field.bits;
    return this;
  }
}
