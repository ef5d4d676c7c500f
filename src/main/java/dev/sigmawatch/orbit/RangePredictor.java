package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Signal;

/**
 * The ionosphere-free pseudoranges that the orbits predict at one fixed place, apart from the
 * receiver's clock, the troposphere and the signals' group delays.
 *
 * <p>It is asked for every satellite at every epoch. So each range is evaluated only at knots a
 * minute apart, and follows a cubic between them, which is off by a few millimetres.
 */
public final class RangePredictor {
  private static final long KNOT_NANOS = 60 * GpsTime.NANOS_PER_SECOND;
  private static final double LIGHT = Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
  private static final KnotCache<Transmission> AT_KNOTS = new KnotCache<>(Transmission::of);

  private final Ecef place;

  private final BySatellite<Cubic> cubics = new BySatellite<>();

  /** Where a satellite was, and its clock's error, when that clock read the time of a knot. */
  private record Transmission(Ecef position, double clockSeconds) {
    static Transmission of(Ephemeris ephemeris, long knot) {
      GpsTime bySatellite = new GpsTime(knot * KNOT_NANOS);
      double clockSeconds = Orbits.clockOffsetSeconds(ephemeris, bySatellite);
      return new Transmission(
          Orbits.position(ephemeris, bySatellite.plusSeconds(-clockSeconds)), clockSeconds);
    }
  }

  /** A satellite's ranges at the knot before {@code knot}, at it, and at the two after. */
  private final class Cubic {
    final Ephemeris ephemeris;
    private long knot = Long.MIN_VALUE;
    private double a;
    private double b;
    private double c;
    private double d;

    Cubic(Ephemeris ephemeris) {
      this.ephemeris = ephemeris;
    }

    void moveTo(long wanted) {
      for (long next = wanted == knot + 1 ? wanted + 2 : wanted - 1; next <= wanted + 2; next++) {
        a = b;
        b = c;
        c = d;
        d = exactMeters(ephemeris, next);
      }
      knot = wanted;
    }

    double at(double fraction) {
      double before = fraction + 1;
      double after = fraction - 1;
      double last = fraction - 2;
      return (before * after * (d * fraction + 3 * b * last)
              - fraction * last * (a * after + 3 * c * before))
          / 6;
    }
  }

  public RangePredictor(Ecef place) {
    this.place = place;
  }

  public Ecef place() {
    return place;
  }

  /**
   * The predicted pseudorange. The measured code is used only to find the time of transmission; the
   * receiver's clock error is in both the code and the time tag, and cancels.
   */
  public double meters(Ephemeris ephemeris, GpsTime timeTag, double codeMeters) {
    long sentNanos = timeTag.nanos() - (long) (codeMeters / LIGHT * GpsTime.NANOS_PER_SECOND);
    long knot = Math.floorDiv(sentNanos, KNOT_NANOS);
    double fraction = (double) (sentNanos - knot * KNOT_NANOS) / KNOT_NANOS;
    return cubic(ephemeris, knot).at(fraction);
  }

  @SuppressWarnings("ReferenceEquality") // Comparing 25 numbers would cost more than a miss.
  private Cubic cubic(Ephemeris ephemeris, long knot) {
    Cubic cubic = cubics.get(ephemeris.satellite());
    if (cubic == null || cubic.ephemeris != ephemeris) {
      cubic = new Cubic(ephemeris);
      cubics.put(ephemeris.satellite(), cubic);
    }
    if (cubic.knot != knot) {
      cubic.moveTo(knot);
    }
    return cubic;
  }

  private double exactMeters(Ephemeris ephemeris, long knot) {
    Transmission sent = AT_KNOTS.at(ephemeris, knot);
    double flightSeconds = sent.position.distanceMeters(place) / LIGHT;
    return Orbits.afterFlight(sent.position, flightSeconds).distanceMeters(place)
        - sent.clockSeconds * LIGHT;
  }
}
