package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.orbit.OrbitAccuracy;
import dev.sigmawatch.orbit.Troposphere;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;

/**
 * The least-squares adjustment of a station's carrier-levelled ranges. Its unknowns are the
 * antenna's position, the zenith delay, a bias for each signal pair, a bias for each satellite on
 * each pair, and a clock for each constellation at each epoch.
 */
final class RangeAdjustment {

  /** The first unknowns are east, north, up and the zenith delay. */
  private static final int UP = 2;

  private static final int ZENITH = 3;

  /**
   * The errors of a broadcast orbit and clock last about this long, so closer points are not
   * independent.
   */
  private static final double CORRELATION_SECONDS = 7200;

  /** The prior of the position and of a pair's bias, which leaves both to the data. */
  private static final double FREE_SIGMA_METERS = 100;

  private static final double ZENITH_PRIOR_METERS = 0.15;

  /** Simulated ranges can be almost exact. */
  private static final double LEAST_SIGMA_METERS = 0.05;

  /** A residual of this many sigmas has half its weight, and a far larger one next to none. */
  private static final double OUTLIER_SIGMAS = 4;

  private static final int ROUNDS = 5;

  private final List<Range> ranges = new ArrayList<>();
  private final Map<Epoch, List<Range>> byEpoch = new LinkedHashMap<>();
  private final Map<Object, Integer> columns = new HashMap<>();
  private final List<Double> priorSigmas =
      new ArrayList<>(
          List.of(FREE_SIGMA_METERS, FREE_SIGMA_METERS, FREE_SIGMA_METERS, ZENITH_PRIOR_METERS));
  private final double independentShare;
  private final double standardZenithMeters;
  private double[] solution = new double[0];
  private double heightSigmaMeters;

  /** The ranges that share a clock. */
  private record Epoch(long nanos, Constellation constellation) {}

  /** One satellite on one pair, which has a bias of its own. */
  record Link(PairKey pair, Satellite satellite) {}

  /** One observation equation. */
  static final class Range {
    final RangeLog.Point point;
    private final int[] columns;
    private final double[] partials;
    private final double meters;
    double weight;

    /**
     * Scaled up for the degree of freedom that the epoch's clock takes, so that it has the variance
     * of the error itself.
     */
    double residualMeters;

    private Range(RangeLog.Point point, int[] columns, double[] partials, double meters) {
      this.point = point;
      this.columns = columns;
      this.partials = partials;
      this.meters = meters;
    }

    Link link() {
      return new Link(point.pair(), point.satellite());
    }
  }

  RangeAdjustment(List<RangeLog.Point> points, Ecef origin, double spacingSeconds) {
    independentShare = Math.min(1, spacingSeconds / CORRELATION_SECONDS);
    standardZenithMeters = Troposphere.zenithDelayMeters(origin);
    Map<Epoch, List<RangeLog.Point>> simultaneous =
        points.stream()
            .collect(
                Collectors.groupingBy(
                    point -> new Epoch(point.nanos(), point.pair().constellation()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    // A constellation's only satellite determines only the clock.
    simultaneous.values().removeIf(together -> together.size() < 2);
    simultaneous.forEach(
        (epoch, together) -> {
          double roughClockMeters =
              Quantile.of(together.stream().mapToDouble(RangeLog.Point::meters), 0.5);
          byEpoch.put(
              epoch, together.stream().map(point -> equation(point, roughClockMeters)).toList());
        });
    byEpoch.values().forEach(ranges::addAll);
    for (int round = 0; round < ROUNDS && !ranges.isEmpty(); round++) {
      reweight();
      solve();
      byEpoch.values().forEach(this::findResiduals);
    }
  }

  private Range equation(RangeLog.Point point, double roughClockMeters) {
    LookAngles angles = LookAngles.ofDegrees(point.azimuthDeg(), point.elevationDeg());
    double mapping = Troposphere.mapping(angles.up());
    int pair = column(point.pair(), FREE_SIGMA_METERS);
    int link = column(new Link(point.pair(), point.satellite()), biasPriorMeters(point));
    Range range =
        new Range(
            point,
            new int[] {0, 1, UP, ZENITH, pair, link},
            new double[] {-angles.east(), -angles.north(), -angles.up(), mapping, 1, 1},
            point.meters() - roughClockMeters - standardZenithMeters * mapping);
    range.residualMeters = range.meters;
    return range;
  }

  static double biasPriorMeters(RangeLog.Point point) {
    return OrbitAccuracy.of(point.pair().constellation()).sigmaMeters(point.groupDelayKnown());
  }

  private int column(Object unknown, double priorSigmaMeters) {
    return columns.computeIfAbsent(
        unknown,
        unused -> {
          priorSigmas.add(priorSigmaMeters);
          return priorSigmas.size() - 1;
        });
  }

  /** Weights each range by the scatter of its constellation, and outliers by far less. */
  private void reweight() {
    for (List<Range> ofSystem :
        ranges.stream()
            .collect(Collectors.groupingBy(range -> range.point.pair().constellation()))
            .values()) {
      double sigmaMeters =
          Math.max(
              LEAST_SIGMA_METERS,
              Quantile.coreSigma(ofSystem.stream().mapToDouble(range -> range.residualMeters)));
      for (Range range : ofSystem) {
        double outlying = Math.pow(range.residualMeters / (OUTLIER_SIGMAS * sigmaMeters), 2);
        range.weight = independentShare / (sigmaMeters * sigmaMeters * (1 + outlying * outlying));
      }
    }
  }

  private void solve() {
    int size = priorSigmas.size();
    double[][] normal = new double[size][size];
    double[] right = new double[size];
    for (int i = 0; i < size; i++) {
      normal[i][i] = Math.pow(priorSigmas.get(i), -2);
    }
    byEpoch.values().forEach(epoch -> accumulate(epoch, normal, right));
    DecompositionSolver solver =
        new LUDecomposition(MatrixUtils.createRealMatrix(normal)).getSolver();
    solution = solver.solve(new ArrayRealVector(right)).toArray();
    heightSigmaMeters = Math.sqrt(solver.getInverse().getEntry(UP, UP));
  }

  /** Adds an epoch's equations, and eliminates its clock. */
  private static void accumulate(List<Range> epoch, double[][] normal, double[] right) {
    double weight = epoch.stream().mapToDouble(range -> range.weight).sum();
    double meanMeters =
        epoch.stream().mapToDouble(range -> range.weight * range.meters).sum() / weight;
    double[] sums = new double[right.length];
    for (Range range : epoch) {
      for (int i = 0; i < range.columns.length; i++) {
        double weighted = range.weight * range.partials[i];
        sums[range.columns[i]] += weighted;
        right[range.columns[i]] += weighted * (range.meters - meanMeters);
        for (int j = 0; j < range.columns.length; j++) {
          normal[range.columns[i]][range.columns[j]] += weighted * range.partials[j];
        }
      }
    }
    for (int i = 0; i < sums.length; i++) {
      for (int j = 0; j < sums.length && sums[i] != 0; j++) {
        normal[i][j] -= sums[i] * sums[j] / weight;
      }
    }
  }

  private void findResiduals(List<Range> epoch) {
    double weight = 0;
    double sum = 0;
    for (Range range : epoch) {
      range.residualMeters = range.meters;
      for (int i = 0; i < range.columns.length; i++) {
        range.residualMeters -= range.partials[i] * solution[range.columns[i]];
      }
      weight += range.weight;
      sum += range.weight * range.residualMeters;
    }
    double restored = Math.sqrt(epoch.size() / (epoch.size() - 1.0));
    for (Range range : epoch) {
      range.residualMeters = (range.residualMeters - sum / weight) * restored;
    }
  }

  /**
   * Empty if no two satellites of a constellation were seen together. No other result is then
   * valid.
   */
  List<Range> ranges() {
    return ranges;
  }

  /** From the log's origin to the antenna. */
  Enu offset() {
    return new Enu(solution[0], solution[1], solution[UP]);
  }

  double heightSigmaMeters() {
    return heightSigmaMeters;
  }

  double zenithDelayMeters() {
    return standardZenithMeters + solution[ZENITH];
  }

  double biasMeters(PairKey pair) {
    return solution[Objects.requireNonNull(columns.get(pair))];
  }

  double biasMeters(Link link) {
    return solution[Objects.requireNonNull(columns.get(link))];
  }
}
