package dev.sigmawatch.validation;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.monitor.SatelliteReport;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;

/** Weighted least squares in the textbook form, with a column for each constellation's clock. */
final class LeastSquares {
  private LeastSquares() {}

  /** The position error that the range errors cause: along a heading, across it, and up. */
  static double[] errorMeters(
      List<SatelliteReport> used,
      double headingDeg,
      ToDoubleFunction<SatelliteReport> sigmaMeters,
      ToDoubleFunction<SatelliteReport> rangeErrorMeters) {
    List<Constellation> clocks =
        used.stream().map(one -> one.satellite().constellation()).distinct().toList();
    double[][] rows = new double[used.size()][3 + clocks.size()];
    double[] errors = new double[used.size()];
    for (int i = 0; i < rows.length; i++) {
      SatelliteReport one = used.get(i);
      double weight = 1 / sigmaMeters.applyAsDouble(one);
      double bearing = one.angles().azimuthRad() - Math.toRadians(headingDeg);
      double elevation = one.angles().elevationRad();
      rows[i][0] = weight * Math.cos(elevation) * Math.cos(bearing);
      rows[i][1] = weight * Math.cos(elevation) * Math.sin(bearing);
      rows[i][2] = weight * Math.sin(elevation);
      rows[i][3 + clocks.indexOf(one.satellite().constellation())] = weight;
      errors[i] = weight * rangeErrorMeters.applyAsDouble(one);
    }
    return new QRDecomposition(MatrixUtils.createRealMatrix(rows))
        .getSolver()
        .solve(MatrixUtils.createRealVector(errors))
        .toArray();
  }
}
