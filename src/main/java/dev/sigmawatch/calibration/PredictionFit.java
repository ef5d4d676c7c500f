package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.orbit.Horizon;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A station's calibrated position and range prediction.
 *
 * <p>σ_d is cross-validated. Each of a satellite's passes, or with several days each of its days,
 * is predicted with the bias that its other ones give.
 */
public record PredictionFit(Ecef position, Prediction prediction) {
  /**
   * The limit of a position from a day of pseudoranges, since the orbits' reference frame and the
   * antenna's phase centre are not known better.
   */
  private static final double LEAST_HEIGHT_SIGMA_METERS = 0.2;

  /**
   * The least σ_d. It covers effects that one calibration does not sample, such as tides and
   * gradients of the troposphere.
   */
  private static final double LEAST_SIGMA_METERS = 0.2;

  /**
   * On other days the error has been 1.2 to 2.8 times the residual of the fit. A running station
   * widens σ_d where it is at the upper end.
   */
  private static final double OTHER_DAY_FACTOR = 1.8;

  /**
   * The same factor on the cross-validated error, which lacks only the slow drift of the biases.
   */
  private static final double HELD_OUT_FACTOR = 1.25;

  /** A satellite's own scatter counts as much as its pair's once it has been seen for this long. */
  private static final double OWN_SCATTER_SECONDS = 6 * 3600;

  /** A satellite with less data is treated as unseen. */
  private static final double SHORTEST_SECONDS = 1200;

  /** A residual of more robust sigmas is an orbit's fault, and counts only as this many. */
  private static final double LARGEST_SIGMAS = 5;

  private static final double DAY_SECONDS = 86_400;

  /** A satellite that was away this long is on another pass. */
  private static final double PASS_GAP_SECONDS = 3600;

  /**
   * Sums over some ranges.
   *
   * @param heldOutCount the ranges of satellites that have more than one pass or day
   */
  private record Scatter(int count, double squares, int heldOutCount, double heldOutSquares) {
    Scatter plus(Scatter other) {
      return new Scatter(
          count + other.count,
          squares + other.squares,
          heldOutCount + other.heldOutCount,
          heldOutSquares + other.heldOutSquares);
    }

    double variance() {
      double heldOut = heldOutCount == 0 ? 0 : heldOutSquares / heldOutCount;
      return Math.max(
          OTHER_DAY_FACTOR * OTHER_DAY_FACTOR * squares / count,
          HELD_OUT_FACTOR * HELD_OUT_FACTOR * heldOut);
    }
  }

  /** Null if the log has no ranges for the pairs of {@code curves}. */
  static @Nullable PredictionFit of(RangeLog.Contents log, Map<PairKey, PairModel> curves) {
    Ecef origin = log.origin();
    if (origin == null) {
      return null;
    }
    boolean precise =
        2 * log.points().stream().filter(RangeLog.Point::preciseOrbit).count()
            > log.points().size();
    List<RangeLog.Point> points =
        log.points().stream()
            .filter(point -> point.preciseOrbit() == precise && curves.containsKey(point.pair()))
            .toList();
    RangeAdjustment fit =
        new RangeAdjustment(withoutCodeBias(points, curves), origin, log.spacingSeconds());
    if (fit.ranges().isEmpty()) {
      return null;
    }
    Map<PairKey, Prediction.PairRanges> pairs = new TreeMap<>();
    fit.ranges().stream()
        .collect(Collectors.groupingBy(range -> range.point.pair()))
        .forEach((key, ranges) -> pairs.put(key, ofPair(key, ranges, fit, log.spacingSeconds())));
    return new PredictionFit(
        new Horizon(origin).moved(fit.offset()),
        new Prediction(
            Math.max(LEAST_HEIGHT_SIGMA_METERS, fit.heightSigmaMeters()),
            fit.zenithDelayMeters(),
            precise,
            Map.copyOf(pairs)));
  }

  /** Levelling put the arc's mean of the model's elevation-dependent code bias into each point. */
  private static List<RangeLog.Point> withoutCodeBias(
      List<RangeLog.Point> points, Map<PairKey, PairModel> curves) {
    List<RangeLog.Point> corrected = new ArrayList<>();
    for (List<RangeLog.Point> arc :
        points.stream()
            .collect(
                Collectors.groupingBy(
                    point -> Map.entry(point.satellite(), point.arcNanos()),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()) {
      ElevationCurve bias =
          Objects.requireNonNull(curves.get(arc.get(0).pair())).codeBias(arc.get(0).satellite());
      double weights = 0;
      double sum = 0;
      for (RangeLog.Point point : arc) {
        double weight = Math.pow(NoiseModel.defaultSigmaMeters(point.elevationDeg()), -2);
        weights += weight;
        sum += weight * bias.metersAt(point.elevationDeg());
      }
      for (RangeLog.Point point : arc) {
        corrected.add(point.plus(-sum / weights));
      }
    }
    corrected.sort(Comparator.comparingLong(RangeLog.Point::nanos));
    return corrected;
  }

  private static Prediction.PairRanges ofPair(
      PairKey key, List<RangeAdjustment.Range> ranges, RangeAdjustment fit, double spacingSeconds) {
    double largestMeters =
        LARGEST_SIGMAS
            * Quantile.coreSigma(ranges.stream().mapToDouble(range -> range.residualMeters));
    boolean byDay = seconds(ranges.get(0), ranges.get(ranges.size() - 1)) > 1.5 * DAY_SECONDS;
    Map<Satellite, Scatter> scatters = new TreeMap<>();
    ranges.stream()
        .collect(Collectors.groupingBy(range -> range.point.satellite()))
        .forEach(
            (satellite, own) -> scatters.put(satellite, scatter(folds(own, byDay), largestMeters)));
    double pairVariance = scatters.values().stream().reduce(Scatter::plus).orElseThrow().variance();
    Map<Satellite, Prediction.SatelliteRange> satellites = new TreeMap<>();
    scatters.forEach(
        (satellite, own) -> {
          double seconds = own.count * spacingSeconds;
          double variance =
              pairVariance
                  + (own.variance() - pairVariance) * seconds / (seconds + OWN_SCATTER_SECONDS);
          if (seconds >= SHORTEST_SECONDS) {
            satellites.put(
                satellite,
                new Prediction.SatelliteRange(
                    fit.biasMeters(new RangeAdjustment.Link(key, satellite)),
                    Math.max(LEAST_SIGMA_METERS, Math.sqrt(variance))));
          }
        });
    // The uncalibrated sigma counts as one more satellite, so that a few small biases cannot make
    // the sigma small.
    double biasSquares =
        Math.pow(RangeAdjustment.biasPriorMeters(ranges.get(0).point), 2)
            + satellites.values().stream()
                .mapToDouble(one -> one.biasMeters() * one.biasMeters())
                .sum();
    double unseenMeters =
        Math.sqrt(
            pairVariance
                + HELD_OUT_FACTOR * HELD_OUT_FACTOR * biasSquares / Math.max(1, satellites.size()));
    return new Prediction.PairRanges(
        fit.biasMeters(key), Math.max(LEAST_SIGMA_METERS, unseenMeters), Map.copyOf(satellites));
  }

  /** Splits one satellite's ranges, which are in order of time, into days or passes. */
  private static List<List<RangeAdjustment.Range>> folds(
      List<RangeAdjustment.Range> ranges, boolean byDay) {
    List<List<RangeAdjustment.Range>> folds = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= ranges.size(); end++) {
      if (end == ranges.size()
          || seconds(ranges.get(start), ranges.get(end)) >= DAY_SECONDS
          || (!byDay && seconds(ranges.get(end - 1), ranges.get(end)) > PASS_GAP_SECONDS)) {
        folds.add(ranges.subList(start, end));
        start = end;
      }
    }
    return folds;
  }

  private static Scatter scatter(List<List<RangeAdjustment.Range>> folds, double largestMeters) {
    double weight =
        Math.pow(RangeAdjustment.biasPriorMeters(folds.get(0).get(0).point), -2)
            + folds.stream().flatMap(List::stream).mapToDouble(range -> range.weight).sum();
    Scatter all = new Scatter(0, 0, 0, 0);
    int heldOut = folds.size() > 1 ? 1 : 0;
    for (List<RangeAdjustment.Range> fold : folds) {
      // By this much the fold has pulled the satellite's bias toward itself.
      double pullMeters =
          fold.stream().mapToDouble(range -> range.weight * range.residualMeters).sum()
              / (weight - fold.stream().mapToDouble(range -> range.weight).sum());
      for (RangeAdjustment.Range range : fold) {
        double meters = Math.max(-largestMeters, Math.min(largestMeters, range.residualMeters));
        all =
            all.plus(
                new Scatter(
                    1, meters * meters, heldOut, heldOut * Math.pow(meters + pullMeters, 2)));
      }
    }
    return all;
  }

  private static double seconds(RangeAdjustment.Range earlier, RangeAdjustment.Range later) {
    return GpsTime.seconds(later.point.nanos() - earlier.point.nanos());
  }
}
