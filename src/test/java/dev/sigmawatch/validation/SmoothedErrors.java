package dev.sigmawatch.validation;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.monitor.ApproachReport;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.Withholding;
import dev.sigmawatch.replay.Replay;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;

/**
 * Judges an approach against the true smoothed error, with a filter and a solution of its own. The
 * approach has no airborne term, which would hide the station's errors, and limits that it never
 * reaches.
 */
final class SmoothedErrors {
  private static final Approach APPROACH =
      new Approach("bare", 70, 3, 1e5, 1e5, AirborneNoise.NONE, 0, 0, 0);

  /** For each available epoch, the error over its level on the worse axis. */
  final DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();

  private final Map<Satellite, Hatch> filters = new HashMap<>();

  private record Hatch(GpsTime arcStart, GpsTime time, int epochs, double meters) {}

  static Replay serving(Replay plain) {
    return new Replay(
        plain.settings(), plain.integrity(), plain.model(), plain.position(), List.of(APPROACH));
  }

  /** Takes every epoch, with each satellite's true range error. */
  void add(StationReport report, boolean judged, ToDoubleFunction<SatelliteReport> errorMeters) {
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
    ApproachReport approach = report.approaches().get(0);
    if (judged && approach.available()) {
      ratios.accept(ratio(report, approach));
    }
  }

  private double ratio(StationReport report, ApproachReport approach) {
    List<SatelliteReport> used =
        report.satellites().stream()
            .filter(one -> approach.satellites().contains(one.satellite()))
            .toList();
    List<Constellation> clocks =
        used.stream().map(one -> one.satellite().constellation()).distinct().toList();
    double[][] rows = new double[used.size()][];
    double[] errors = new double[used.size()];
    for (int i = 0; i < rows.length; i++) {
      SatelliteReport one = used.get(i);
      double sigma = one.sigmaSmoothedMeters();
      double bearing = one.angles().azimuthRad() - Math.toRadians(APPROACH.headingDeg());
      double elevation = one.angles().elevationRad();
      rows[i] = new double[3 + clocks.size()];
      rows[i][0] = Math.cos(elevation) * Math.cos(bearing) / sigma;
      rows[i][1] = Math.cos(elevation) * Math.sin(bearing) / sigma;
      rows[i][2] = Math.sin(elevation) / sigma;
      rows[i][3 + clocks.indexOf(one.satellite().constellation())] = 1 / sigma;
      errors[i] = filters.get(one.satellite()).meters / sigma;
    }
    double[] along =
        new QRDecomposition(MatrixUtils.createRealMatrix(rows))
            .getSolver()
            .solve(MatrixUtils.createRealVector(errors))
            .toArray();
    double vertical = along[2] + along[0] * Math.tan(Math.toRadians(APPROACH.glidePathDeg()));
    return Math.max(
        Math.abs(vertical) / approach.levels().verticalMeters(),
        Math.abs(along[1]) / approach.levels().lateralMeters());
  }
}
