package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.GaussMarkov;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Finds a code bias that follows elevation, as BeiDou-2 satellites have. Satellite numbers get
 * reassigned, so the data alone decides who has one.
 *
 * <p>One parabola is fitted to all the satellites that it suits better than no bias, with a free
 * constant for each arc. Each of those satellites then gets its own parabola, with the shared one
 * as its prior. The shared one thus covers the elevations where that satellite was not seen.
 */
final class BiasFit {
  /** The fall in chi-square that makes the shared parabola significant. */
  private static final double SIGNIFICANT_GAIN = 16;

  /**
   * The fall in its own chi-square at which a satellite joins the group with a bias: odds of about
   * seven to one.
   */
  private static final double JOINING_GAIN = 4;

  /** The prior sigma of either term. It limits a fit to a short range of elevations. */
  private static final double PRIOR_METERS = 1.5;

  /** How far one satellite's terms are expected to lie from the shared ones. */
  private static final double OWN_METERS = 0.4;

  /** A geostationary satellite's slow multipath would pass for a bias. */
  private static final double MIN_SPAN_DEG = 15;

  private static final int ROUNDS = 4;
  private static final int KNOT_STEP_DEG = 10;

  /** slope·u + bend·u², where u runs from -1 at the horizon to 1 at the zenith. */
  private record Parabola(double slopeMeters, double bendMeters) {
    static final Parabola NONE = new Parabola(0, 0);

    double at(double elevationDeg) {
      double u = scaled(elevationDeg);
      return slopeMeters * u + bendMeters * u * u;
    }
  }

  /** The normal equations in (u, u², code minus carrier), with each arc centred on its own mean. */
  private final double[][] normal = new double[2][3];

  private final DoubleSummaryStatistics elevationsDeg = new DoubleSummaryStatistics();

  private BiasFit() {}

  private BiasFit(TrackResiduals one, double independentShare) {
    int start = 0;
    for (int i = 1; i <= one.size(); i++) {
      if (i == one.size() || one.track.startsArc(i) || one.use[i] != TrackResiduals.Use.ALL) {
        addArc(one, start, i, independentShare);
        start = i;
      }
    }
  }

  static Map<Satellite, ElevationCurve> of(
      List<TrackResiduals> tracks, GaussMarkov correlation, double periodSeconds) {
    // Correlated noise reduces the effective number of samples.
    double decay = correlation.decay(periodSeconds);
    double independentShare = 1 / (1 + 2 * correlation.share() * decay / (1 - decay));
    Map<Satellite, BiasFit> fits = new TreeMap<>();
    tracks.forEach(one -> fits.put(one.satellite, new BiasFit(one, independentShare)));
    fits.values()
        .removeIf(fit -> fit.elevationsDeg.getMax() - fit.elevationsDeg.getMin() < MIN_SPAN_DEG);
    Parabola shared = Parabola.NONE;
    double bestGain = SIGNIFICANT_GAIN;
    // Each satellite's own parabola seeds a group, and the group that explains most wins.
    for (BiasFit seed : fits.values()) {
      Parabola candidate = seed.solve(Parabola.NONE, PRIOR_METERS);
      for (int round = 0; round < ROUNDS; round++) {
        candidate = group(fits.values(), candidate).solve(Parabola.NONE, PRIOR_METERS);
      }
      double gain = group(fits.values(), candidate).gain(candidate);
      if (gain > bestGain) {
        bestGain = gain;
        shared = candidate;
      }
    }
    Map<Satellite, ElevationCurve> biases = new TreeMap<>();
    for (Map.Entry<Satellite, BiasFit> entry : fits.entrySet()) {
      BiasFit fit = entry.getValue();
      if (fit.gain(shared) > JOINING_GAIN) {
        biases.put(entry.getKey(), fit.curve(fit.solve(shared, OWN_METERS)));
      }
    }
    return biases;
  }

  private static BiasFit group(Collection<BiasFit> fits, Parabola parabola) {
    BiasFit group = new BiasFit();
    for (BiasFit fit : fits) {
      if (fit.gain(parabola) > JOINING_GAIN) {
        for (int i = 0; i < group.normal.length; i++) {
          for (int j = 0; j < group.normal[i].length; j++) {
            group.normal[i][j] += fit.normal[i][j];
          }
        }
      }
    }
    return group;
  }

  private void addArc(TrackResiduals one, int start, int end, double independentShare) {
    // The points of an arc's first period have no z and no weight, so they take that of its last
    // point.
    double pointSamples = one.weight[end - 1];
    double weight = 0;
    double[] sums = new double[3];
    for (int point = start; point < end && pointSamples > 0; point++) {
      if (one.use[point] == TrackResiduals.Use.ALL
          && one.track.chain(point) != LoggedTrack.NO_CHAIN) {
        double elevationDeg = one.track.elevationDeg(point);
        elevationsDeg.accept(elevationDeg);
        double u = scaled(elevationDeg);
        double[] row = {u, u * u, one.track.meters(point) - one.track.meters(end - 1)};
        double sigmaMeters = one.nominalMeters(point);
        double share =
            independentShare
                * (one.weight[point] > 0 ? one.weight[point] : pointSamples)
                / (sigmaMeters * sigmaMeters);
        weight += share;
        addProducts(row, share);
        for (int i = 0; i < row.length; i++) {
          sums[i] += share * row[i];
        }
      }
    }
    if (weight > 0) {
      addProducts(sums, -1 / weight);
    }
  }

  private void addProducts(double[] row, double weight) {
    for (int i = 0; i < normal.length; i++) {
      for (int j = 0; j < row.length; j++) {
        normal[i][j] += weight * row[i] * row[j];
      }
    }
  }

  private Parabola solve(Parabola prior, double priorMeters) {
    double ridge = 1 / (priorMeters * priorMeters);
    double first = normal[0][0] + ridge;
    double second = normal[1][1] + ridge;
    double cross = normal[0][1];
    double slope = normal[0][2] + ridge * prior.slopeMeters;
    double bend = normal[1][2] + ridge * prior.bendMeters;
    double determinant = first * second - cross * cross;
    return new Parabola(
        (second * slope - cross * bend) / determinant,
        (first * bend - cross * slope) / determinant);
  }

  /** How much removing this parabola lowers the chi-square. */
  private double gain(Parabola parabola) {
    double slope = parabola.slopeMeters;
    double bend = parabola.bendMeters;
    return 2 * (slope * normal[0][2] + bend * normal[1][2])
        - (slope * slope * normal[0][0]
            + 2 * slope * bend * normal[0][1]
            + bend * bend * normal[1][1]);
  }

  /**
   * Only the variation with elevation is observable, so the curve is put through zero at the mean
   * elevation.
   */
  private ElevationCurve curve(Parabola parabola) {
    SortedMap<Double, Double> knots = new TreeMap<>();
    for (int knot = 0; knot <= 90; knot += KNOT_STEP_DEG) {
      knots.put((double) knot, parabola.at(knot) - parabola.at(elevationsDeg.getAverage()));
    }
    return ElevationCurve.of(knots);
  }

  private static double scaled(double elevationDeg) {
    return elevationDeg / 45 - 1;
  }
}
