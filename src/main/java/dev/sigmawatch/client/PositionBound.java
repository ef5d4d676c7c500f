package dev.sigmawatch.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/**
 * Weighted least squares in east, north and up with one clock for each constellation, and the level
 * that follows. It repeats the daemon's arithmetic so that this package can be copied alone.
 */
final class PositionBound {
  private static final int AXES = 3;

  /** The determinant, over the cube of the sum of weights, below which there is no position. */
  private static final double SINGULAR = 1e-13;

  private final double multiplier;
  private final List<Range> ranges;

  /**
   * One satellite's share in the levels.
   *
   * @param satellite its entry in the status
   * @param direction to it, in east, north and up
   * @param noiseMeters the part of its error that was measured
   * @param restMeters the sigma of the part that the measurement leaves open
   */
  @SuppressWarnings("ArrayRecordComponent") // Ranges are neither compared nor shared.
  record Range(
      String id,
      JsonNode satellite,
      double[] direction,
      double sigmaMeters,
      double noiseMeters,
      double restMeters) {

    static Range of(JsonNode satellite, double sigmaMeters, double noiseMeters, double restMeters) {
      double elevation = Math.toRadians(ReferenceClient.number(satellite, "elevation_deg"));
      double azimuth = Math.toRadians(ReferenceClient.number(satellite, "azimuth_deg"));
      double flat = Math.cos(elevation);
      double[] direction = {
        flat * Math.sin(azimuth), flat * Math.cos(azimuth), Math.sin(elevation)
      };
      return new Range(
          satellite.path("id").asText(),
          satellite,
          direction,
          sigmaMeters,
          noiseMeters,
          restMeters);
    }

    boolean hasEveryFigure() {
      return !id.isEmpty()
          && sigmaMeters > 0
          && Double.isFinite(direction[0] + sigmaMeters + noiseMeters + restMeters);
    }

    double weight() {
      return 1 / (sigmaMeters * sigmaMeters);
    }
  }

  PositionBound(double multiplier, List<Range> ranges) {
    this.multiplier = multiplier;
    this.ranges = ranges;
  }

  List<String> satellites() {
    return ranges.stream().map(Range::id).toList();
  }

  /**
   * The level along one axis, or the radial one in the plane of two; each is given in east, north
   * and up. NaN if the satellites fix no position.
   */
  double levelMeters(double[]... axes) {
    List<double[]> rows = ranges.stream().map(this::centred).toList();
    double[][] covariance = covariance(rows);
    double variance = 0;
    double measuredSquare = 0;
    double restVariance = 0;
    for (double[] axis : axes) {
      double[] along = {
        dot(covariance[0], axis), dot(covariance[1], axis), dot(covariance[2], axis)
      };
      double measuredMeters = 0;
      for (int i = 0; i < rows.size(); i++) {
        Range range = ranges.get(i);
        double gain = range.weight() * dot(along, rows.get(i));
        measuredMeters += gain * range.noiseMeters;
        restVariance += gain * gain * range.restMeters * range.restMeters;
      }
      variance += dot(along, axis);
      measuredSquare += measuredMeters * measuredMeters;
    }
    return Math.max(
        multiplier * Math.sqrt(variance),
        Math.sqrt(measuredSquare) + multiplier * Math.sqrt(restVariance));
  }

  /** Taking the weighted mean of its constellation off a direction eliminates that clock. */
  private double[] centred(Range range) {
    double[] row = new double[AXES];
    double weights = 0;
    for (Range other : ranges) {
      if (other.id.charAt(0) == range.id.charAt(0)) {
        weights += other.weight();
        for (int i = 0; i < AXES; i++) {
          row[i] += other.weight() * (range.direction[i] - other.direction[i]);
        }
      }
    }
    return new double[] {row[0] / weights, row[1] / weights, row[2] / weights};
  }

  /** All NaN if the normal matrix is singular. */
  private double[][] covariance(List<double[]> rows) {
    double[][] normal = new double[AXES][AXES];
    double weights = 0;
    for (int n = 0; n < rows.size(); n++) {
      weights += ranges.get(n).weight();
      for (int i = 0; i < AXES; i++) {
        for (int j = 0; j < AXES; j++) {
          normal[i][j] += ranges.get(n).weight() * rows.get(n)[i] * rows.get(n)[j];
        }
      }
    }
    double[][] inverse = {
      cross(normal[1], normal[2]), cross(normal[2], normal[0]), cross(normal[0], normal[1])
    };
    double determinant = dot(normal[0], inverse[0]);
    boolean regular = determinant > SINGULAR * weights * weights * weights;
    for (double[] row : inverse) {
      for (int j = 0; j < AXES; j++) {
        row[j] = regular ? row[j] / determinant : Double.NaN;
      }
    }
    return inverse;
  }

  private static double[] cross(double[] a, double[] b) {
    return new double[] {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}
