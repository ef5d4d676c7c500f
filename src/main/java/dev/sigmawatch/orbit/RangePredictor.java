package dev.sigmawatch.orbit;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import org.jspecify.annotations.Nullable;

/**
 * The ionosphere-free pseudoranges that the orbits predict at one fixed place, apart from the
 * receiver's clock and the signals' group delays.
 *
 * <p>It is asked for every satellite at every epoch. So each range is evaluated only at knots two
 * minutes apart, and follows a cubic between them, which is off by a few centimetres.
 */
@Internal
public final class RangePredictor {
  private static final long KNOT_NANOS = 120 * GpsTime.NANOS_PER_SECOND;
  private static final double LIGHT = Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;

  private final Ecef place;
  private final double troposphereZenithMeters;
  private final @Nullable Cubic[] cubics = new Cubic[Satellite.COUNT];

  /** A satellite's ranges at the knot before {@code knot}, at it, and at the two after. */
  private record Cubic(Ephemeris ephemeris, long knot, double a, double b, double c, double d) {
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
    this.troposphereZenithMeters = 2.4 * Math.exp(-Geodetic.of(place).heightMeters() / 8000);
  }

  public Ecef place() {
    return place;
  }

  /**
   * The measured code only says when the signal left. The receiver's clock error is in both it and
   * the time tag, and cancels.
   */
  public double meters(Ephemeris ephemeris, GpsTime timeTag, double codeMeters, LookAngles angles) {
    long sentNanos = timeTag.nanos() - (long) (codeMeters / LIGHT * GpsTime.NANOS_PER_SECOND);
    long knot = Math.floorDiv(sentNanos, KNOT_NANOS);
    double fraction = (double) (sentNanos - knot * KNOT_NANOS) / KNOT_NANOS;
    // The mapping function of RTCA DO-229.
    double slant = 1.001 / Math.sqrt(0.002001 + angles.up() * angles.up());
    return cubic(ephemeris, knot).at(fraction) + troposphereZenithMeters * slant;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing 25 numbers would cost more than a miss.
  private Cubic cubic(Ephemeris ephemeris, long knot) {
    int index = ephemeris.satellite().index();
    Cubic last = cubics[index];
    if (last != null && last.ephemeris == ephemeris && last.knot == knot) {
      return last;
    }
    double farthest = exactMeters(ephemeris, knot + 2);
    Cubic next =
        last != null && last.ephemeris == ephemeris && last.knot + 1 == knot
            ? new Cubic(ephemeris, knot, last.b, last.c, last.d, farthest)
            : new Cubic(
                ephemeris,
                knot,
                exactMeters(ephemeris, knot - 1),
                exactMeters(ephemeris, knot),
                exactMeters(ephemeris, knot + 1),
                farthest);
    cubics[index] = next;
    return next;
  }

  /** Of a signal that left when the satellite's own clock read the time of a knot. */
  private double exactMeters(Ephemeris ephemeris, long knot) {
    GpsTime bySatellite = new GpsTime(knot * KNOT_NANOS);
    double clockSeconds = Orbits.clockOffsetSeconds(ephemeris, bySatellite);
    Ecef sent = Orbits.position(ephemeris, bySatellite.plusSeconds(-clockSeconds));
    double flightSeconds = sent.distanceMeters(place) / LIGHT;
    return Orbits.afterFlight(sent, flightSeconds).distanceMeters(place) - clockSeconds * LIGHT;
  }
}
