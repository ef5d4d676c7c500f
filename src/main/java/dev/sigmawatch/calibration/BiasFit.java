package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.SigmaModel;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds a code bias that follows elevation, as BeiDou-2 satellites have. Satellite numbers get
 * reassigned, so the data alone decides who has one: a parabola is fitted for each satellite, with
 * a free constant for each arc, and kept where it is significant.
 */
final class BiasFit {
  /** The chi-square, on two degrees of freedom, that chance passes once in 3,000 times. */
  private static final double SIGNIFICANT = 16;

  /** The size of either term that is expected beforehand. It tames a fit to a short stretch. */
  private static final double PRIOR_METERS = 1.5;

  /** A geostationary satellite's slow multipath would pass for a bias. */
  private static final double MIN_SPAN_DEG = 15;

  /** How far past the elevations seen the parabola is followed, before it is held level. */
  private static final double REACH_DEG = 15;

  private static final int KNOT_STEP_DEG = 10;

  private BiasFit() {}

  static Map<Satellite, ElevationCurve> of(List<Track> tracks, SigmaModel sigma, int stride) {
    Map<Satellite, ElevationCurve> biases = new TreeMap<>();
    tracks.stream()
        .collect(Collectors.groupingBy(Track::satellite))
        .forEach(
            (satellite, own) -> {
              ElevationCurve bias = fit(own, sigma, stride);
              if (bias != null) {
                biases.put(satellite, bias);
              }
            });
    return biases;
  }

  private static @Nullable ElevationCurve fit(List<Track> tracks, SigmaModel sigma, int stride) {
    // The normal equations in (u, u², code minus carrier), each arc centred on its own mean.
    double[][] normal = new double[2][3];
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    for (Track track : tracks) {
      double weight = 0;
      double[] sums = new double[3];
      for (Track.Point point : track.points()) {
        seen.accept(point.elevationDeg());
        double u = scaled(point.elevationDeg());
        double[] row = {u, u * u, point.meters() - track.points().get(0).meters()};
        double share =
            Math.pow(sigma.sigmaMeters(track.satellite(), point.elevationDeg()), -2) / stride;
        weight += share;
        addProducts(normal, row, share);
        for (int i = 0; i < row.length; i++) {
          sums[i] += share * row[i];
        }
      }
      addProducts(normal, sums, -1 / weight);
    }
    double ridge = 1 / (PRIOR_METERS * PRIOR_METERS);
    double first = normal[0][0] + ridge;
    double second = normal[1][1] + ridge;
    double determinant = first * second - normal[0][1] * normal[0][1];
    double slope = (second * normal[0][2] - normal[0][1] * normal[1][2]) / determinant;
    double bend = (first * normal[1][2] - normal[0][1] * normal[0][2]) / determinant;
    if (seen.getMax() - seen.getMin() < MIN_SPAN_DEG
        || slope * normal[0][2] + bend * normal[1][2] < SIGNIFICANT) {
      return null;
    }
    // Only the variation can be seen. The curve is put through zero at the mean elevation.
    double anchor = scaled(seen.getAverage());
    SortedMap<Double, Double> knots = new TreeMap<>();
    for (int knot = 0; knot <= 90; knot += KNOT_STEP_DEG) {
      if (knot >= seen.getMin() - REACH_DEG && knot <= seen.getMax() + REACH_DEG) {
        double u = scaled(knot);
        knots.put((double) knot, slope * (u - anchor) + bend * (u * u - anchor * anchor));
      }
    }
    return ElevationCurve.of(knots);
  }

  private static void addProducts(double[][] normal, double[] row, double weight) {
    for (int i = 0; i < normal.length; i++) {
      for (int j = 0; j < row.length; j++) {
        normal[i][j] += weight * row[i] * row[j];
      }
    }
  }

  /** From -1 at the horizon to 1 at the zenith. */
  private static double scaled(double elevationDeg) {
    return elevationDeg / 45 - 1;
  }
}
