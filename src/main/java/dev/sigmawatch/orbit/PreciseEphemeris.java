package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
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

  /** Points this much older than the last look-up are dropped. */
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

  /** Always 0, since SP3 carries no health. */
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

  /**
   * The polynomial through the points around one row of a {@link PreciseEphemeris}, for the times
   * that are nearest to that row. It is fitted in axes that do not turn with the Earth, where an
   * orbit is smoother. Newton's form is written out because its last term estimates the error, and
   * because it runs for every satellite and epoch.
   */
  private static final class PreciseFit {
    private static final int POINTS = 11;

    /** With fewer, the last term says too little about the error. */
    private static final int MIN_POINTS = 6;

    /** One missing row of a 15 min table. A clock cannot be interpolated over more. */
    private static final double MAX_GAP_SECONDS = 1800;

    /** A day's file stops one row before midnight. */
    private static final double MAX_PAST_FILE_SECONDS = 900;

    /** Covers a table that starts at midnight of UTC or BeiDou time. */
    private static final double MARGIN_SECONDS = 30;

    private static final double MAX_ERROR_METERS = 0.3;
    private static final double EARTH_RATE = KeplerOrbit.earthRateRadPerSecond(Constellation.GPS);

    private final int row;
    private final Sp3Row centre;

    /** Seconds from the centre, nearest first, so that the last term is that of the farthest. */
    private final double[] nodes;

    /** The divided differences of x, y and z. */
    private final double[][] terms;

    private final double driftBefore;
    private final double driftAfter;
    private final double fromSeconds;
    private final double untilSeconds;

    PreciseFit(List<Sp3Row> points, int row) {
      this.row = row;
      centre = points.get(row);
      List<Sp3Row> window = window(points, row);
      nodes = window.stream().mapToDouble(point -> seconds(point.nanos())).toArray();
      terms = dividedDifferences(window);

      boolean hasBefore = continues(points, row);
      boolean hasAfter = continues(points, row + 1);
      Sp3Row before = hasBefore ? points.get(row - 1) : hasAfter ? points.get(row + 1) : centre;
      Sp3Row after = hasAfter ? points.get(row + 1) : before;
      driftBefore = driftTowards(before);
      driftAfter = driftTowards(after);
      double pastEndSeconds =
          centre.endsFile() ? Math.min(-seconds(before.nanos()), MAX_PAST_FILE_SECONDS) : 0;
      fromSeconds = accurateSpanSeconds(hasBefore ? seconds(before.nanos()) / 2 : -MARGIN_SECONDS);
      untilSeconds =
          accurateSpanSeconds(
              hasAfter ? seconds(after.nanos()) / 2 : Math.max(pastEndSeconds, MARGIN_SECONDS));
    }

    int row() {
      return row;
    }

    boolean covers(GpsTime time) {
      double seconds = seconds(time.nanos());
      return nodes.length >= MIN_POINTS && seconds >= fromSeconds && seconds <= untilSeconds;
    }

    Ecef position(GpsTime time) {
      double seconds = seconds(time.nanos());
      return Orbits.turnedEast(
          new Ecef(value(terms[0], seconds), value(terms[1], seconds), value(terms[2], seconds)),
          -EARTH_RATE * seconds);
    }

    /**
     * A straight line between the rows, plus the relativistic term -2 r·v / c² that SP3 leaves out.
     */
    double clockOffsetSeconds(GpsTime time) {
      double seconds = seconds(time.nanos());
      double positionDotVelocity = 0;
      for (double[] axis : terms) {
        double value = 0;
        double slope = 0;
        for (int i = nodes.length - 1; i >= 0; i--) {
          slope = slope * (seconds - nodes[i]) + value;
          value = value * (seconds - nodes[i]) + axis[i];
        }
        positionDotVelocity += value * slope;
      }
      double light = Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
      return centre.clockSeconds()
          + (seconds < 0 ? driftBefore : driftAfter) * seconds
          - 2 * positionDotVelocity / (light * light);
    }

    /** Whether this row follows on from the one before. */
    private static boolean continues(List<Sp3Row> points, int row) {
      return row > 0
          && row < points.size()
          && !points.get(row).followsBreak()
          && (points.get(row).nanos() - points.get(row - 1).nanos()) / 1e9 <= MAX_GAP_SECONDS + 1;
    }

    private static List<Sp3Row> window(List<Sp3Row> points, int row) {
      List<Sp3Row> window = new ArrayList<>(List.of(points.get(row)));
      int first = row;
      int last = row;
      while (window.size() < POINTS) {
        boolean earlier = continues(points, first);
        boolean later = continues(points, last + 1);
        if (later && (!earlier || last - row <= row - first)) {
          window.add(points.get(++last));
        } else if (earlier) {
          window.add(points.get(--first));
        } else {
          break;
        }
      }
      return window;
    }

    private double[][] dividedDifferences(List<Sp3Row> window) {
      double[][] axes = new double[3][nodes.length];
      for (int i = 0; i < nodes.length; i++) {
        Sp3Row point = window.get(i);
        Ecef fixed =
            Orbits.turnedEast(
                new Ecef(point.xMeters(), point.yMeters(), point.zMeters()), EARTH_RATE * nodes[i]);
        axes[0][i] = fixed.xMeters();
        axes[1][i] = fixed.yMeters();
        axes[2][i] = fixed.zMeters();
      }
      for (double[] axis : axes) {
        for (int order = 1; order < nodes.length; order++) {
          for (int i = nodes.length - 1; i >= order; i--) {
            axis[i] = (axis[i] - axis[i - 1]) / (nodes[i] - nodes[i - order]);
          }
        }
      }
      return axes;
    }

    private double driftTowards(Sp3Row other) {
      double seconds = seconds(other.nanos());
      return seconds == 0 ? 0 : (other.clockSeconds() - centre.clockSeconds()) / seconds;
    }

    /**
     * The part of {@code reachSeconds}, in eighths, over which the last term keeps the error
     * estimate within 0.3 m; NaN if not even the first eighth. A wrong row or an unflagged
     * manoeuvre makes that term large.
     */
    private double accurateSpanSeconds(double reachSeconds) {
      int last = nodes.length - 1;
      double size = Math.hypot(Math.hypot(terms[0][last], terms[1][last]), terms[2][last]);
      double accurateSeconds = Double.NaN;
      for (int eighths = 1; eighths <= 8; eighths++) {
        double seconds = reachSeconds * eighths / 8;
        double errorMeters = size;
        for (int i = 0; i < last; i++) {
          errorMeters *= Math.abs(seconds - nodes[i]);
        }
        if (!(errorMeters <= MAX_ERROR_METERS)) {
          break;
        }
        accurateSeconds = seconds;
      }
      return accurateSeconds;
    }

    private double value(double[] axis, double seconds) {
      double value = 0;
      for (int i = nodes.length - 1; i >= 0; i--) {
        value = value * (seconds - nodes[i]) + axis[i];
      }
      return value;
    }

    private double seconds(long nanos) {
      return (nanos - centre.nanos()) / 1e9;
    }
  }
}
