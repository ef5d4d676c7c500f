package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LeapSeconds;
import dev.sigmawatch.gnss.Signal;
import java.util.OptionalInt;

/** Computes position, clock offset and group delay from an ephemeris of any kind. */
public final class Orbits {
  private static final double BAND_1_HZ = Signal.of("1C").frequencyHz(Constellation.GPS, 0);

  private Orbits() {}

  /** The satellite's position in the Earth-fixed frame of that instant. */
  public static Ecef position(Ephemeris ephemeris, GpsTime time) {
    if (ephemeris instanceof PreciseEphemeris precise) {
      return precise.position(time);
    }
    return ephemeris instanceof KeplerEphemeris kepler
        ? KeplerOrbit.position(kepler, time)
        : GlonassOrbit.movedTo((GlonassEphemeris) ephemeris, time).position();
  }

  /**
   * How far the satellite's clock is ahead, with the relativistic term and without the group delay
   * of any signal.
   */
  public static double clockOffsetSeconds(Ephemeris ephemeris, GpsTime time) {
    if (ephemeris instanceof PreciseEphemeris precise) {
      return precise.clockOffsetSeconds(time);
    }
    return ephemeris instanceof KeplerEphemeris kepler
        ? KeplerOrbit.clockOffsetSeconds(kepler, time)
        : GlonassOrbit.clockOffsetSeconds((GlonassEphemeris) ephemeris, time);
  }

  /**
   * The group delay of a signal's code relative to {@link #clockOffsetSeconds}. NaN where the
   * ephemeris does not give it: for GLONASS, precise orbits, L5, E6, and BeiDou's B1C, B2a and B2b.
   */
  public static double groupDelaySeconds(Ephemeris ephemeris, Signal signal) {
    if (!(ephemeris instanceof KeplerEphemeris kepler)) {
      return Double.NaN;
    }
    Constellation system = ephemeris.satellite().constellation();
    double first = kepler.signals().firstDelaySeconds();
    double second = kepler.signals().secondDelaySeconds();
    if (system == Constellation.BEIDOU) {
      return switch (signal.band()) {
        case 2 -> first;
        case 6 -> 0;
        case 7 -> "IQX".indexOf(signal.attribute()) >= 0 ? second : Double.NaN;
        default -> Double.NaN;
      };
    }
    // A delay is that of band 1 against its ionosphere-free combination with one other band.
    boolean galileo = system == Constellation.GALILEO;
    boolean inav = galileo && kepler.signals().message() == SignalStatus.MessageKind.MAIN;
    double onBand1 = inav ? second : first;
    double ratio = BAND_1_HZ / signal.frequencyHz(system, 0);
    return switch (signal.band()) {
      case 1 -> onBand1;
      case 2 -> onBand1 * ratio * ratio;
      case 5 -> galileo ? onBand1 + (ratio * ratio - 1) * first : Double.NaN;
      case 7 -> onBand1 + (ratio * ratio - 1) * second;
      default -> Double.NaN;
    };
  }

  /**
   * The number by which a correction names its ephemeris, as in the IGS SSR format: IODE or IODnav,
   * tb for GLONASS, and for BeiDou toe over 720 s modulo 240, since its AODE need not change. A
   * precise orbit has none.
   */
  public static OptionalInt issueOfData(Ephemeris ephemeris) {
    GpsTime reference = ephemeris.referenceTime();
    if (ephemeris instanceof KeplerEphemeris kepler) {
      double toeSeconds = reference.plusSeconds(-KeplerOrbit.BEIDOU_LAG_SECONDS).secondsOfWeek();
      boolean beidou = ephemeris.satellite().constellation() == Constellation.BEIDOU;
      return OptionalInt.of(beidou ? (int) toeSeconds / 720 % 240 : kepler.issue());
    }
    if (ephemeris instanceof GlonassEphemeris) {
      double moscowSeconds = reference.secondsOfWeek() - LeapSeconds.at(reference) + 3 * 3600;
      return OptionalInt.of(Math.floorMod(Math.round(moscowSeconds / 900), 96));
    }
    return OptionalInt.empty();
  }

  /** Corrects a satellite's position for the Earth's rotation during the signal's flight. */
  public static Ecef afterFlight(Ecef position, double flightSeconds) {
    return turnedEast(
        position, -KeplerOrbit.earthRateRadPerSecond(Constellation.GPS) * flightSeconds);
  }

  /**
   * Whether a navigation satellite could be on this broadcast orbit. Such an orbit never gives NaN.
   */
  static boolean isPlausible(Ephemeris ephemeris) {
    return ephemeris.referenceTime().isDated()
        && (ephemeris instanceof KeplerEphemeris kepler
            ? KeplerOrbit.isPlausible(kepler)
            : GlonassOrbit.isPlausible((GlonassEphemeris) ephemeris));
  }

  static Ecef turnedEast(Ecef position, double angleRad) {
    double sine = Math.sin(angleRad);
    double cosine = Math.cos(angleRad);
    return new Ecef(
        position.xMeters() * cosine - position.yMeters() * sine,
        position.xMeters() * sine + position.yMeters() * cosine,
        position.zMeters());
  }
}
