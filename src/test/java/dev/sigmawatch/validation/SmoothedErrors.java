package dev.sigmawatch.validation;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Withholding;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Gives an approach's true smoothed error, with a filter and a solution of its own. */
final class SmoothedErrors {
  /**
   * With limits that it never reaches, and no airborne term, which would hide the station's errors.
   */
  static final Approach BARE = new Approach("bare", 70, 3, 1e5, 1e5, AirborneNoise.NONE, 0, 0, 0);

  /** With the same limits and the standard airborne term. */
  static final Approach STANDARD =
      new Approach("standard", 263, 3, 1e5, 1e5, AirborneNoise.STANDARD, 0, 0, 0);

  private final Map<Satellite, Hatch> filters = new HashMap<>();

  private record Hatch(GpsTime arcStart, GpsTime time, int epochs, double meters) {}

  /** Takes every epoch, with each satellite's true range error. */
  void add(StationReport report, ToDoubleFunction<SatelliteReport> errorMeters) {
    for (SatelliteReport one : report.satellites()) {
      // Frozen data may outlast the real signal, and then has no error to speak of.
      if (one.noise() != null && one.withheldBy() != Withholding.QUIET) {
        double raw = errorMeters.applyAsDouble(one);
        Hatch last = filters.get(one.satellite());
        if (last == null || !last.arcStart.equals(one.noise().arcStart())) {
          last = new Hatch(one.noise().arcStart(), report.time(), 0, 0);
        }
        double weight =
            Math.min(
                1, Math.max(1.0 / (last.epochs + 1), report.time().secondsSince(last.time) / 100));
        filters.put(
            one.satellite(),
            new Hatch(
                last.arcStart,
                report.time(),
                last.epochs + 1,
                weight * raw + (1 - weight) * last.meters));
      }
    }
  }

  /** The latest epoch's error over its level, on the worse axis. The approach must be available. */
  double ratio(StationReport report, ApproachReport approach) {
    Approach settings = approach.approach();
    Set<Satellite> used = Set.copyOf(approach.satellites());
    double bufferRatio = report.facts().integrityCase().integrity().bufferRatio();
    double[] along =
        LeastSquares.errorMeters(
            report.satellites().stream().filter(one -> used.contains(one.satellite())).toList(),
            settings.headingDeg(),
            one ->
                Math.hypot(
                    bufferRatio * one.forApproaches().sigmaMeters(), airborneMeters(settings, one)),
            one -> filters.get(one.satellite()).meters);
    double vertical = along[2] + along[0] * Math.tan(Math.toRadians(settings.glidePathDeg()));
    return Math.max(
        Math.abs(vertical) / approach.levels().verticalMeters(),
        Math.abs(along[1]) / approach.levels().lateralMeters());
  }

  private static double airborneMeters(Approach approach, SatelliteReport one) {
    double pairFactor = AirborneNoise.pairFactor(one.satellite().constellation(), one.signals());
    return approach.airborne().sigmaMeters(one.angles().elevationDeg(), pairFactor);
  }
}
