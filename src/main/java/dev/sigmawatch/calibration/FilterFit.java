package dev.sigmawatch.calibration;

import dev.sigmawatch.calibration.Omission.Cause;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.OneSecondChanges;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.noise.WhiteningFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * The fast monitor's whitening filter for one signal pair, with its evidence.
 *
 * <p>The sigma follows elevation and the satellite, and never C/N0: a fault that lowered C/N0 would
 * raise its own limit.
 *
 * @param seconds of data that went in, over all satellites
 * @param lagOneCorrelation of the residuals; near zero when the filter whitens
 */
public record FilterFit(
    PairKey key,
    WhiteningFilter filter,
    int seconds,
    double lagOneCorrelation,
    List<Omission> omissions) {
  /** Seven minutes of recording give this much, with time to spare for orbits to arrive. */
  static final int MIN_SPAN_SECONDS = 240;

  private static final int ROUNDS = 3;

  /**
   * The independent samples that a burst counts as. It is far below the burst's 30 values, because
   * the noise level itself varies.
   */
  private static final double BURST_WEIGHT = 5;

  /** Covers the variation of the noise level that a short calibration does not see. */
  private static final double LEAST_MARGIN = 1.2;

  /** A burst this far above its satellite's usual level is a fault. */
  private static final double FAULTY_BURST = 2.2;

  /** Null if the bursts cover too short a time. */
  static @Nullable FilterFit of(PairKey key, List<Burst> unordered) {
    List<Burst> bursts =
        unordered.stream().sorted(Comparator.comparing(burst -> burst.end)).toList();
    if (bursts.size() * Burst.LENGTH < MIN_SPAN_SECONDS
        || bursts.get(bursts.size() - 1).end.secondsSince(bursts.get(0).end) + Burst.LENGTH
            < MIN_SPAN_SECONDS) {
      return null;
    }
    List<Double> coefficients =
        predictor(bursts, predictor(bursts, Collections.nCopies(Burst.HISTORY, 0.0)));
    SigmaModel sigma = roughSigma(bursts, coefficients);
    for (int round = 1; ; round++) {
      List<Omission> omissions = new ArrayList<>();
      List<Burst> kept = screen(bursts, coefficients, sigma.rms(), omissions);
      if (kept.isEmpty()) {
        return null;
      }
      FactorFit factors = factors(kept, coefficients, sigma);
      sigma = factors.likeliest();
      if (round == ROUNDS) {
        double[] zs = zs(kept, new WhiteningFilter(coefficients, sigma));
        double margin =
            Math.max(LEAST_MARGIN, new Overbound(Arrays.stream(zs), zs.length).margin(0));
        return new FilterFit(
            key,
            new WhiteningFilter(coefficients, factors.cautious(margin)),
            zs.length,
            lagOne(zs),
            omissions);
      }
    }
  }

  /** Fits a curve with the satellite factors known so far, then new factors on that curve. */
  private static FactorFit factors(
      List<Burst> bursts, List<Double> coefficients, SigmaModel known) {
    CurveFit curveFit = new CurveFit();
    for (Burst burst : bursts) {
      double square = variance(burst, coefficients) / Math.pow(known.factor(burst.satellite), 2);
      curveFit.add(burst.elevationDeg, square, BURST_WEIGHT);
    }
    ElevationCurve curve = curveFit.curve();
    FactorFit.Sums sums = new FactorFit.Sums();
    for (Burst burst : bursts) {
      sums.add(burst.satellite, Math.pow(level(burst, coefficients, curve), 2), BURST_WEIGHT);
    }
    return new FactorFit(sums, curve);
  }

  /**
   * Least squares, with each burst weighted by the inverse variance of its residuals under an
   * earlier predictor, so that all bursts count equally.
   */
  private static List<Double> predictor(List<Burst> bursts, List<Double> earlier) {
    double[][] products = new double[Burst.HISTORY][Burst.HISTORY + 1];
    for (Burst burst : bursts) {
      double weight = 1 / variance(burst, earlier);
      double[] changes = burst.changesMeters;
      for (int at = 0; at < Burst.LENGTH; at++) {
        for (int i = 0; i < Burst.HISTORY; i++) {
          for (int j = 0; j <= Burst.HISTORY; j++) {
            products[i][j] += weight * changes[at + i + 1] * changes[at + j];
          }
        }
      }
    }
    RealMatrix all = MatrixUtils.createRealMatrix(products);
    RealVector solution =
        new SingularValueDecomposition(all.getSubMatrix(0, Burst.HISTORY - 1, 1, Burst.HISTORY))
            .getSolver()
            .solve(all.getColumnVector(0));
    return Arrays.stream(solution.toArray()).boxed().toList();
  }

  /** The default curve's shape at the median burst's level. */
  private static SigmaModel roughSigma(List<Burst> bursts, List<Double> coefficients) {
    ElevationCurve shape = CurveFit.defaultCurve();
    double scale =
        Quantile.of(bursts.stream().mapToDouble(burst -> level(burst, coefficients, shape)), 0.5);
    return new SigmaModel(shape.times(scale), Map.of(), 1, 1);
  }

  private static List<Burst> screen(
      List<Burst> bursts,
      List<Double> coefficients,
      ElevationCurve curve,
      List<Omission> omissions) {
    List<Burst> kept = new ArrayList<>();
    Map<Satellite, List<Burst>> bySatellite =
        bursts.stream()
            .collect(
                Collectors.groupingBy(burst -> burst.satellite, TreeMap::new, Collectors.toList()));
    bySatellite.forEach(
        (satellite, own) -> {
          double usual =
              Quantile.of(
                  own.stream().mapToDouble(burst -> level(burst, coefficients, curve)), 0.3);
          boolean noisy = usual > Screening.faultyLevel(satellite);
          for (Burst burst : own) {
            double size = level(burst, coefficients, curve) / (noisy ? 1 : Math.max(1, usual));
            if (noisy || size > FAULTY_BURST) {
              Cause cause = noisy ? Cause.NOISY_SATELLITE : Cause.EXCURSION;
              Omission.extend(
                  omissions,
                  new Omission(
                      satellite, burst.end.plusSeconds(-Burst.LENGTH), burst.end, cause, size));
            } else {
              kept.add(burst);
            }
          }
        });
    return kept;
  }

  private static DoubleStream residuals(Burst burst, List<Double> coefficients) {
    double[] weights = coefficients.stream().mapToDouble(Double::doubleValue).toArray();
    return IntStream.range(0, Burst.LENGTH)
        .mapToDouble(at -> OneSecondChanges.residualMeters(burst.changesMeters, at, weights));
  }

  private static double variance(Burst burst, List<Double> coefficients) {
    double meanSquare =
        residuals(burst, coefficients).map(meters -> meters * meters).sum() / Burst.LENGTH;
    return Math.max(meanSquare, CurveFit.FLOOR_METERS * CurveFit.FLOOR_METERS);
  }

  private static double level(Burst burst, List<Double> coefficients, ElevationCurve curve) {
    return Math.sqrt(variance(burst, coefficients)) / curve.metersAt(burst.elevationDeg);
  }

  private static double[] zs(List<Burst> bursts, WhiteningFilter filter) {
    return bursts.stream()
        .flatMapToDouble(
            burst -> {
              double sigmaMeters = filter.sigma().sigmaMeters(burst.satellite, burst.elevationDeg);
              return residuals(burst, filter.coefficients()).map(meters -> meters / sigmaMeters);
            })
        .toArray();
  }

  private static double lagOne(double[] zs) {
    double products =
        IntStream.range(1, zs.length)
            .filter(i -> i % Burst.LENGTH != 0)
            .mapToDouble(i -> zs[i] * zs[i - 1])
            .average()
            .orElse(0);
    return products / Arrays.stream(zs).map(z -> z * z).average().orElse(1);
  }
}
