package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table of one satellite's positions and clocks, as an SP3 file gives them. The positions are
 * those of the centre of mass, which lies up to a few metres behind the antenna. It says nothing of
 * health. Any thread may use it.
 */
public final class PreciseEphemeris implements Ephemeris {
  /** A day at 30 s, or ten days at 5 min. */
  private static final int MAX_POINTS = 3000;

  /** Points that the look-ups have passed by this much are dropped. */
  private static final long KEPT_NANOS = 24 * 3600 * GpsTime.NANOS_PER_SECOND;

  /**
   * One row of the table.
   *
   * @param nanos the time, as {@link GpsTime#nanos}
   * @param clockSeconds without the relativistic term
   * @param followsBreak a manoeuvre or a clock jump lies between the row before and this one
   * @param endsFile the table stops here only because its file does
   */
  public record Sp3Row(
      long nanos,
      double xMeters,
      double yMeters,
      double zMeters,
      double clockSeconds,
      boolean followsBreak,
      boolean endsFile) {

    public Sp3Row atEndOfFile() {
      return new Sp3Row(nanos, xMeters, yMeters, zMeters, clockSeconds, followsBreak, true);
    }

    /** Between the orbits of GLONASS and QZSS, with a margin. NaN fails. */
    boolean isPlausible() {
      double radiusMeters = Math.sqrt(xMeters * xMeters + yMeters * yMeters + zMeters * zMeters);
      return radiusMeters > 20e6 && radiusMeters < 50e6 && Math.abs(clockSeconds) < 1;
    }
  }

  private final Satellite satellite;
  private final List<Sp3Row> points;

  /** The fits around an even and an odd row. They are immutable, so a race only repeats work. */
  private final @Nullable PreciseFit[] fits = new PreciseFit[2];

  /** Takes at least one point, in rising order of time. */
  public PreciseEphemeris(Satellite satellite, List<Sp3Row> points) {
    this.satellite = satellite;
    this.points = List.copyOf(points);
  }

  @Override
  public Satellite satellite() {
    return satellite;
  }

  /** The time of the first point. Unlike a broadcast orbit, the table does not age from there. */
  @Override
  public GpsTime referenceTime() {
    return new GpsTime(points.get(0).nanos);
  }

  /** The time of the last point. */
  public GpsTime endTime() {
    return new GpsTime(points.get(points.size() - 1).nanos);
  }

  /** Always 0, for want of anything better. */
  @Override
  public int health() {
    return 0;
  }

  /** Whether position and clock can be interpolated to that time. */
  boolean covers(GpsTime time) {
    return fitAt(time).covers(time);
  }

  Ecef position(GpsTime time) {
    return fitAt(time).position(time);
  }

  double clockOffsetSeconds(GpsTime time) {
    return fitAt(time).clockOffsetSeconds(time);
  }

  GpsTime middleTime() {
    return new GpsTime(points.get(points.size() / 2).nanos);
  }

  /**
   * The plausible points of {@code added}, and those of {@code held} before and after them. Null if
   * there are none.
   *
   * @param now the time that was last looked up, if any
   */
  static @Nullable PreciseEphemeris joined(
      @Nullable PreciseEphemeris held, PreciseEphemeris added, @Nullable GpsTime now) {
    List<Sp3Row> fresh = added.points.stream().filter(Sp3Row::isPlausible).toList();
    if (fresh.isEmpty()) {
      return held;
    }
    List<Sp3Row> before = held == null ? List.of() : held.points;
    long first = fresh.get(0).nanos;
    long last = fresh.get(fresh.size() - 1).nanos;
    long oldest = now == null ? Long.MIN_VALUE : now.nanos() - KEPT_NANOS;
    List<Sp3Row> all = new ArrayList<>();
    before.stream().filter(point -> point.nanos >= oldest && point.nanos < first).forEach(all::add);
    all.addAll(fresh);
    before.stream().filter(point -> point.nanos > last).forEach(all::add);
    int spare = Math.max(0, all.size() - MAX_POINTS);
    int from = now == null ? spare : Math.min(spare, Math.max(0, nearest(all, now) - 100));
    return new PreciseEphemeris(added.satellite, all.subList(from, all.size() - spare + from));
  }

  private PreciseFit fitAt(GpsTime time) {
    int row = nearest(points, time);
    PreciseFit fit = fits[row % 2];
    if (fit == null || fit.row() != row) {
      fit = new PreciseFit(points, row);
      fits[row % 2] = fit;
    }
    return fit;
  }

  private static int nearest(List<Sp3Row> sorted, GpsTime time) {
    int low = 0;
    int high = sorted.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (time.nanos() - sorted.get(middle).nanos > sorted.get(middle + 1).nanos - time.nanos()) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
