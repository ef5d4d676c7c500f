package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.RangeReading;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.orbit.Horizon;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Carrier-levelled ranges against their orbits, every five minutes, from which a prediction is
 * fitted. Each arc's carrier is levelled by the mean of its code minus carrier, so the points hold
 * next to no multipath.
 */
final class RangeLog {
  private static final int FIRST_SPACING_SECONDS = 300;

  /** About 2.5 MB: four days of four systems. Beyond it the spacing doubles. */
  private static final int MOST_POINTS = 40_000;

  /** The mean of a shorter arc still holds its multipath. */
  private static final double SHORTEST_ARC_SECONDS = 1200;

  /** A satellite that never sets is levelled in pieces of this length. */
  private static final double LONGEST_ARC_SECONDS = 8 * 3600;

  /** An epoch whose noise is this many sigmas is a fault, and would shift the arc's mean. */
  private static final double GROSS_SIGMAS = 10;

  /** Data from further away comes from another antenna, or has a wrong position. */
  private static final double SAME_SITE_METERS = 300;

  private final BySatellite<LoggedArc> open = new BySatellite<>();
  private final List<LoggedArc> closed = new ArrayList<>();
  private int closedPoints;

  /** The systems that have their points of the present slot. They may come at different rates. */
  private final EnumSet<Constellation> logged = EnumSet.noneOf(Constellation.class);

  private @Nullable Horizon origin;
  private int spacingSeconds = FIRST_SPACING_SECONDS;
  private long lastSlot = Long.MIN_VALUE;

  /**
   * One satellite at one epoch.
   *
   * @param arcNanos the start of its arc
   * @param meters as {@link RangeReading#misfitMeters}, for the log's origin and without the code
   *     noise
   */
  record Point(
      long nanos,
      long arcNanos,
      Satellite satellite,
      PairKey pair,
      boolean preciseOrbit,
      boolean groupDelayKnown,
      float azimuthDeg,
      float elevationDeg,
      double meters) {
    Point plus(double moreMeters) {
      return new Point(
          nanos,
          arcNanos,
          satellite,
          pair,
          preciseOrbit,
          groupDelayKnown,
          azimuthDeg,
          elevationDeg,
          meters + moreMeters);
    }
  }

  /**
   * The log as it stood at one moment. Any thread may read it.
   *
   * @param origin the position that the points are for; null if there are none
   */
  record Contents(@Nullable Ecef origin, int spacingSeconds, List<Point> points) {}

  /**
   * An arc's points, which hold the bare carrier because the arc's mean is known only at its end.
   */
  private static final class LoggedArc {
    /** The monitor's start of the arc. Null if it was read back, so that no report continues it. */
    final @Nullable GpsTime arcStart;

    final Satellite satellite;
    final GpsTime first;
    final PairKey pair;
    final List<Point> points = new ArrayList<>();
    double seconds;
    double weight;
    double meanMeters;

    LoggedArc(@Nullable GpsTime arcStart, Satellite satellite, GpsTime first, PairKey pair) {
      this.arcStart = arcStart;
      this.satellite = satellite;
      this.first = first;
      this.pair = pair;
    }
  }

  /**
   * Takes every report in turn. A virtual station's ranges are computed, not measured, and are left
   * out.
   */
  void add(StationReport report, GpsTime time) {
    Ecef position = report.facts().position();
    if (position == null || report.claim().obstacles().contains(NotAssured.VIRTUAL_STATION)) {
      return;
    }
    Horizon horizon = originNear(position);
    long slot = slot(time.nanos());
    if (slot != lastSlot) {
      lastSlot = slot;
      logged.clear();
    }
    Set<Constellation> due = EnumSet.complementOf(logged);
    for (SatelliteReport satellite : report.satellites()) {
      Constellation system = satellite.satellite().constellation();
      if (add(satellite, time, due.contains(system) ? horizon.offsetTo(position) : null)) {
        logged.add(system);
      }
    }
    if (closedPoints > MOST_POINTS) {
      thin();
    }
  }

  /**
   * Logs a point too if the report's position is given, and says whether the satellite had a range.
   */
  private boolean add(SatelliteReport satellite, GpsTime time, @Nullable Enu originToPosition) {
    NoiseReading noise = satellite.noise();
    RangeReading range = satellite.range();
    SignalPair signals = satellite.signals();
    LookAngles angles = satellite.angles();
    double sigmaMeters = satellite.sigmaNominalMeters();
    if (noise == null
        || range == null
        || signals == null
        || angles == null
        || satellite.withheldBy() == Withholding.QUIET
        || Math.abs(noise.noiseMeters()) > GROSS_SIGMAS * sigmaMeters) {
      return false;
    }
    LoggedArc arc = arc(satellite.satellite(), signals, noise.arcStart(), time);
    double weight = 1 / (sigmaMeters * sigmaMeters);
    arc.seconds = time.secondsSince(arc.first);
    arc.weight += weight;
    arc.meanMeters += (noise.codeMinusCarrierMeters() - arc.meanMeters) * weight / arc.weight;
    if (originToPosition != null && range.orbitInFitInterval()) {
      double carrierMeters =
          range.misfitMeters() - originToPosition.towards(angles) - noise.codeMinusCarrierMeters();
      arc.points.add(
          new Point(
              time.nanos(),
              arc.first.nanos(),
              satellite.satellite(),
              arc.pair,
              range.preciseOrbit(),
              range.groupDelayKnown(),
              (float) angles.azimuthDeg(),
              (float) angles.elevationDeg(),
              carrierMeters));
    }
    return true;
  }

  private LoggedArc arc(Satellite satellite, SignalPair signals, GpsTime arcStart, GpsTime time) {
    LoggedArc arc = open.get(satellite);
    if (arc == null || !arcStart.equals(arc.arcStart) || arc.seconds > LONGEST_ARC_SECONDS) {
      arc =
          begin(
              new LoggedArc(
                  arcStart, satellite, time, new PairKey(satellite.constellation(), signals)));
    }
    return arc;
  }

  private LoggedArc begin(LoggedArc arc) {
    LoggedArc ended = open.get(arc.satellite);
    open.put(arc.satellite, arc);
    if (ended != null && ended.seconds >= SHORTEST_ARC_SECONDS) {
      closed.add(ended);
      closedPoints += ended.points.size();
    }
    return arc;
  }

  /** Starts the log afresh if the position is another site's. */
  private Horizon originNear(Ecef position) {
    if (origin == null || origin.origin().distanceMeters(position) > SAME_SITE_METERS) {
      origin = new Horizon(position);
      open.clear();
      clear();
    }
    return origin;
  }

  private List<LoggedArc> arcs() {
    List<LoggedArc> all = new ArrayList<>(closed);
    open.forEach((satellite, arc) -> all.add(arc));
    return all;
  }

  private long slot(long nanos) {
    return Math.floorDiv(nanos, spacingSeconds * GpsTime.NANOS_PER_SECOND);
  }

  private void thin() {
    arcs().forEach(arc -> arc.points.removeIf(point -> slot(point.nanos()) % 2 != 0));
    closedPoints = closed.stream().mapToInt(arc -> arc.points.size()).sum();
    spacingSeconds *= 2;
  }

  Contents contents() {
    List<Point> all =
        arcs().stream()
            .filter(arc -> arc.seconds >= SHORTEST_ARC_SECONDS)
            .flatMap(arc -> arc.points.stream().map(point -> point.plus(arc.meanMeters)))
            .toList();
    return new Contents(origin == null ? null : origin.origin(), spacingSeconds, all);
  }

  /** Drops the points. The open arcs go on. */
  void clear() {
    closed.clear();
    closedPoints = 0;
    open.forEach((satellite, arc) -> arc.points.clear());
  }

  /** Writes each arc's mean so far, and its points since the last {@link #clear}. */
  void write(DataOutput out) throws IOException {
    out.writeBoolean(origin != null);
    if (origin == null) {
      return;
    }
    NoiseLogCodec.writePosition(origin.origin(), out);
    out.writeInt(spacingSeconds);
    List<LoggedArc> arcs = arcs();
    out.writeInt(arcs.size());
    for (LoggedArc arc : arcs) {
      NoiseLogCodec.writeName(arc.satellite, arc.pair, out);
      out.writeLong(arc.first.nanos());
      out.writeDouble(arc.seconds);
      out.writeDouble(arc.meanMeters);
      out.writeInt(arc.points.size());
      for (Point point : arc.points) {
        out.writeLong(point.nanos());
        out.writeBoolean(point.preciseOrbit());
        out.writeBoolean(point.groupDelayKnown());
        out.writeFloat(point.azimuthDeg());
        out.writeFloat(point.elevationDeg());
        out.writeDouble(point.meters());
      }
    }
  }

  /** Adds what {@link #write} wrote. An arc that was read before gains points and a newer mean. */
  void read(DataInput in) throws IOException {
    if (!in.readBoolean()) {
      return;
    }
    originNear(NoiseLogCodec.readPosition(in));
    spacingSeconds = in.readInt();
    for (int arcs = in.readInt(); arcs > 0; arcs--) {
      Satellite satellite = NoiseLogCodec.readSatellite(in);
      PairKey pair = NoiseLogCodec.readKey(satellite.constellation(), in);
      GpsTime first = new GpsTime(in.readLong());
      LoggedArc arc = open.get(satellite);
      if (arc == null || !arc.first.equals(first)) {
        arc = begin(new LoggedArc(null, satellite, first, pair));
      }
      arc.seconds = in.readDouble();
      arc.meanMeters = in.readDouble();
      for (int points = in.readInt(); points > 0; points--) {
        arc.points.add(
            new Point(
                in.readLong(),
                first.nanos(),
                satellite,
                pair,
                in.readBoolean(),
                in.readBoolean(),
                in.readFloat(),
                in.readFloat(),
                in.readDouble()));
      }
    }
  }
}
